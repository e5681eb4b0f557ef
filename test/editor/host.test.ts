import { runTests } from '@vscode/test-electron';
import { buildSync } from 'esbuild';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/root';

test('the in-host suite passes in a real VS Code', async () => {
  const scratch = mkdtempSync(join(tmpdir(), 'hunch-'));
  onTestFinished(() => rmSync(scratch, { recursive: true, force: true }));
  const workspace = join(scratch, 'labs für später');
  cpSync(join(ROOT, 'examples'), workspace, { recursive: true });
  // Inside the extension's folder, so that the suite gets the same `vscode` API object.
  const suite = join(ROOT, '.cache', 'host-suite.js');
  const entryPoints = [join(__dirname, 'host', 'suite.ts')];
  buildSync({ entryPoints, outfile: suite, bundle: true, platform: 'node', external: ['vscode'] });

  const status = await runTests({
    vscodeExecutablePath: process.env.HUNCH_VSCODE ?? writeLauncher(scratch),
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: suite,
    launchArgs: [workspace],
  });
  expect(status).toBe(0);
});

function writeLauncher(folder: string) {
  const windows = process.platform === 'win32';
  const path = join(folder, windows ? 'code.cmd' : 'code');
  const tsx = pathToFileURL(join(ROOT, 'node_modules', 'tsx', 'dist', 'loader.mjs'));
  const command = `"${process.execPath}" --import "${tsx}" "${join(__dirname, 'host', 'launcher.ts')}"`;
  writeFileSync(path, windows ? `@${command} %*\r\n` : `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  return path;
}
