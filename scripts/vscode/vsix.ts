import { execFileSync } from 'node:child_process';
import { ROOT } from '../root';

/** Packs what is in dist/ now, and returns what the packer printed. With no path, the file goes in the root. */
export function packExtension(path?: string): string {
  const flags = ['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links'];
  const command = [
    require.resolve('@vscode/vsce/vsce'),
    'package',
    ...flags,
    ...(path ? ['--out', path] : []),
  ];
  return execFileSync(process.execPath, command, { cwd: ROOT, encoding: 'utf8' });
}
