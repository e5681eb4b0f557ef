import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { HUNCH } from '../support/paths';

/** The help of a copy of the command, after a change to one of its files. */
function helpAfter(name: string, change: (path: string) => void) {
  const folder = mkdtempSync(join(tmpdir(), 'hunch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const file of ['hunch.js', 'cli.js', 'cli.cache'])
    copyFileSync(join(dirname(HUNCH), file), join(folder, file));
  change(join(folder, name));
  return spawnSync(process.execPath, [join(folder, 'hunch.js'), '--help'], { encoding: 'utf8' }).stdout;
}

test.each<[string, (path: string) => void]>([
  ['missing', (path) => rmSync(path)],
  ['cut short', (path) => writeFileSync(path, readFileSync(path).subarray(0, 1000))],
])('the command starts when its saved bytecode is %s', (_, change) => {
  expect(helpAfter('cli.cache', change)).toContain('Runs RISC-V programs');
});

test('bytecode saved from another build of the same length is not used', () => {
  const rebuild = (path: string) =>
    writeFileSync(path, readFileSync(path, 'utf8').replace(/\w/, 'x').replace('Runs RISC-V', 'Puts RISC-V'));
  expect(helpAfter('cli.js', rebuild)).toContain('Puts RISC-V programs');
});
