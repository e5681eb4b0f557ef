import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { HUNCH } from './paths';
import { PATIENCE_MS } from './patience';

/** A folder of files that lasts for one test, and the built command to run in it. */
export function project(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), 'hunch-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  /** A string is split at its spaces. */
  const hunch = (args: string | string[], input: string | Uint8Array = '') => {
    const argv = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
    const env = { ...process.env, NO_COLOR: '1' };
    const options = {
      cwd: folder,
      input,
      env,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      timeout: PATIENCE_MS,
    } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [HUNCH, ...argv], options);
    return { status, stdout, stderr, json: () => JSON.parse(stdout) };
  };
  return { folder, hunch };
}
