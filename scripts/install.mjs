// Installs the dependencies unless they already match the lock file. It must run before any is there.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const stamp = new URL('node_modules/.hunch-lock-hash', root);
const hash = createHash('sha256')
  .update(readFileSync(new URL('package-lock.json', root)))
  .digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  // The npm command that led here hands down its own flags, such as --global, and may own stdout.
  const local = '--global=false --dry-run=false --prefix . --include=dev';
  const { status } = spawnSync(`npm ci ${local} --ignore-scripts --no-audit --no-fund`, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    // A shell finds npm.cmd on Windows.
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, hash);
}
