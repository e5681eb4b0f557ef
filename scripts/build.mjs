// Bundles everything into dist/, or only the bundles named: node scripts/build.mjs lsp lsp-worker
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// `npm pack` in a fresh clone, and a global install from git, build before anything is installed.
if (!existsSync(new URL('../node_modules/esbuild', import.meta.url))) await import('./install.mjs');
const { build } = await import('esbuild');

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TYPICAL = 'examples/sorted.s';

const node = { platform: 'node', target: 'node20', format: 'cjs', mainFields: ['module', 'main'] };

const BUNDLES = {
  hunch: { ...node, entry: 'server/src/cli/launch.ts', banner: { js: '#!/usr/bin/env node' } },
  cli: {
    ...node,
    entry: 'server/src/cli/main.ts',
    // Commander imports this, and with it all of Node's sockets, for subcommands that are programs. Hunch has none.
    alias: { 'node:child_process': 'data:text/javascript,' },
    minifyWhitespace: true,
    finish: forLauncher,
  },
  'cli-worker': { ...node, entry: 'server/src/cli/worker.ts' },
  lsp: { ...node, entry: 'server/src/lsp/main.ts' },
  'lsp-worker': { ...node, entry: 'server/src/lsp/worker/main.ts' },
  dap: { ...node, entry: 'server/src/dap/main.ts' },
  extension: { ...node, entry: 'client/src/extension.ts', external: ['vscode'] },
  panel: { entry: 'client/webview/main.tsx', target: 'es2022', loader: { '.ttf': 'file' } },
};

async function bundle(name) {
  const { entry, finish, ...options } = BUNDLES[name];
  const { outputFiles } = await build({
    ...options,
    absWorkingDir: ROOT,
    entryPoints: { [name]: entry },
    outdir: 'dist',
    assetNames: '[name]',
    bundle: true,
    // Inlines constants across files, which the interpreter's switch needs to become a jump table.
    minifySyntax: true,
    logLevel: 'warning',
    write: false,
  });
  for (const file of outputFiles)
    replace(file.path, finish?.(file.text) ?? file.contents, name === 'hunch' ? 0o755 : 0o644);
}

/** What server/src/cli/launch.ts expects: a line with a hash, then a function, all in ASCII. */
function forLauncher(code) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const body = `(function (require, __filename, __dirname) {${code.replace(/[\x80-\uffff]/g, escape)}})\n`;
  return `// ${createHash('sha256').update(body).digest('hex')}\n${body}`;
}

/** V8 compiles a function when it is first called, so the bytecode comes from a typical run. */
function saveBytecode() {
  const { status, output } = spawnSync(process.execPath, ['scripts/bytecode.mjs', 'analyze', TYPICAL], {
    cwd: ROOT,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    maxBuffer: Infinity,
  });
  if (status === 0) replace(join(ROOT, 'dist/cli.cache'), output[3]);
  else console.error('The trial run failed, so the command will start more slowly.');
}

/** A running editor may load a bundle at any moment, so never show it half of one. */
function replace(path, contents, mode) {
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode });
  renameSync(draft, path);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUNDLES);
await Promise.all(names.map(bundle)).catch((error) => {
  // esbuild has printed its own errors already.
  if (!error.errors) console.error(error);
  process.exitCode = 1;
});
if (names.includes('cli') && !process.exitCode) saveBytecode();
