import { build } from 'esbuild';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

test('no value imports go round in a circle', async () => {
  const { metafile } = await build({
    entryPoints: ['server/src/**/*.ts', 'client/**/*.ts', 'client/**/*.tsx'],
    // Each file is read for its imports alone, so all can share one output.
    splitting: true,
    format: 'esm',
    bundle: true,
    packages: 'external',
    loader: { '.css': 'empty' },
    outdir: 'unwritten',
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  const circles: string[] = [];
  const done = new Set<string>();
  const walk = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (done.has(file)) return;
    done.add(file);
    for (const next of metafile.inputs[file].imports) if (!next.external) walk(next.path, [...path, file]);
  };
  for (const file of Object.keys(metafile.inputs)) walk(file, []);
  expect(done).toContain('server/src/analysis/session.ts');
  expect(circles).toEqual([]);
});

test('the linter holds imports to the layers', async () => {
  const eslint = new ESLint();
  const allows = async (filePath: string, source: string) => {
    const [{ messages }] = await eslint.lintText(`export type { A } from '${source}';`, { filePath });
    return messages.length === 0;
  };
  expect(await allows('server/src/pipelines/a.ts', '../predictors/b')).toBe(true);
  expect(await allows('server/src/predictors/a.ts', '../pipelines/b')).toBe(false);
  expect(await allows('server/src/formats/elf/a.ts', '../../assembler/b')).toBe(false);
  expect(await allows('server/src/analysis/run/a.ts', '../causes/b')).toBe(false);
  expect(await allows('server/src/analysis/loose.ts', './run/b')).toBe(false);
  expect(await allows('server/src/machine/a.ts', 'node:fs')).toBe(false);
  expect(await allows('server/src/dap/a.ts', '../lsp/b')).toBe(false);
  expect(await allows('server/src/cli/a.ts', '../analysis/session')).toBe(true);
  expect(await allows('server/src/cli/a.ts', '../analysis/run/b')).toBe(false);
  expect(await allows('client/webview/a.ts', '../../server/src/analysis/debugging')).toBe(true);
  expect(await allows('client/webview/a.ts', '../../server/src/host/b')).toBe(false);
  expect(await allows('client/src/a.ts', '../../server/src/machine/b')).toBe(false);
});
