import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import { dirname, join, relative } from 'node:path';
import tseslint from 'typescript-eslint';

const DOORS = ['session', 'language', 'debugging'].map((door) => `analysis/${door}`);
/** Lowest first. A layer imports only from earlier rows. */
const ENGINE = [
  ['base'],
  ['isa'],
  ['program'],
  ['assembler', 'formats'],
  ['machine'],
  ['environments'],
  ['spec'],
  ['predictors'],
  ['pipelines'],
  ['analysis/options'],
  ['analysis/run'],
  ['analysis/causes'],
  ['analysis/report'],
  ['analysis/remedies'],
  ['analysis/timeline'],
  ['analysis/views'],
  ['analysis/expressions', 'analysis/source'],
  DOORS,
];
const OUTSIDE = [
  ['client/src/panel/messages'],
  ['client/webview'],
  ['host'],
  ['lsp', 'dap', 'cli'],
  ['client/src'],
];
const ROWS = [...ENGINE, ...OUTSIDE];

function layerOf(path) {
  const name = relative(import.meta.dirname, path)
    .replaceAll('\\', '/')
    .replace(/^server\/src\/|\.ts$/g, '');
  return ROWS.flat().find((layer) => `${name}/`.startsWith(`${layer}/`));
}

function objectionTo(from, to) {
  const [own, other] = [from, to].map((layer) => ROWS.findIndex((row) => row.includes(layer)));
  if (own < 0) return 'This file is in no layer.';
  if (other < 0 || from === to) return undefined;
  if (other >= own) return `Imports point down the layers, and ${to} is not below ${from}.`;
  const isBehindDoors = other < ENGINE.length && !['base', 'isa', ...DOORS].includes(to);
  return own >= ENGINE.length && isBehindDoors ? `Reach ${to} through ${DOORS.join(' or ')}.` : undefined;
}

const layers = {
  create: (context) => ({
    ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration) > .source'(
      node,
    ) {
      if (!node.value?.startsWith('.')) return;
      const { filename } = context;
      const message = objectionTo(layerOf(filename), layerOf(join(dirname(filename), node.value)));
      if (message) context.report({ node, message });
    },
  }),
};

const noHost = {
  regex: `^(node:|vscode|@vscode/|(${builtinModules.join('|')})$)`,
  message: 'The engine runs anywhere: pass files and clocks in.',
};

export default defineConfig(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{server,client,scripts}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{server,client}/**/*.{ts,tsx}'],
    plugins: { hunch: { rules: { layers } } },
    rules: { 'hunch/layers': 'error' },
  },
  {
    files: ['server/src/**'],
    ignores: ['server/src/{host,lsp,dap,cli}/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [noHost] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'Date', 'performance'],
    },
  },
);
