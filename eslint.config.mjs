import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** Lowest first. A layer imports only from those before it. */
const ENGINE = [
  'base',
  'isa',
  'program',
  'assembler',
  'formats',
  'machine',
  'environments',
  'spec',
  'predictors',
  'pipelines',
  'analysis',
];
const EDGES = ['lsp', 'dap', 'cli'];

const noHost = {
  regex: `^(node:|vscode|@vscode/|(${builtinModules.join('|')})$)`,
  message: 'The engine runs anywhere: pass files and clocks in.',
};

function restrict(layer, above, ...patterns) {
  const upwards = { regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'Imports point down the layers.' };
  return {
    files: [`server/src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [upwards, ...patterns] }] },
  };
}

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
  ENGINE.map((layer, i) => restrict(layer, [...ENGINE.slice(i + 1), 'host', ...EDGES], noHost)),
  {
    files: ENGINE.map((layer) => `server/src/${layer}/**`),
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'Date', 'performance'] },
  },
  restrict('host', EDGES),
  EDGES.map((edge) =>
    restrict(
      edge,
      EDGES.filter((other) => other !== edge),
    ),
  ),
);
