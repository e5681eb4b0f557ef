// The one record of the files that this thread has read, so that no output replaces one of them.
import { fstatSync, realpathSync, statSync } from 'node:fs';

/** A path, or an open descriptor. */
type File = string | number;

/** Each with the identity that it had when it was read. */
const inputs = new Map<File, string | undefined>();

export function noteInput(file: File): void {
  inputs.set(file, identityOf(file));
}

export function inputPaths(): string[] {
  return [...inputs.keys()].filter((file) => typeof file === 'string');
}

/** True for a file that was read, whatever it is called by now, and for one that has since taken its name. */
export function isInput(path: string): boolean {
  return isAmong(path, [...inputs.keys()]) || [...inputs.values()].includes(identityOf(path) ?? '');
}

export function isAmong(path: string, files: readonly File[]): boolean {
  const identity = identityOf(path);
  return identity !== undefined && files.some((file) => identityOf(file) === identity);
}

/** The same by any link or spelling. Undefined unless it is a regular file, since only those hold anything to lose. */
function identityOf(file: File): string | undefined {
  try {
    const isPath = typeof file === 'string';
    const stats = isPath ? statSync(file, { bigint: true }) : fstatSync(file, { bigint: true });
    if (!stats.isFile()) return undefined;
    // Some network file systems number every file 0.
    return stats.ino === 0n && isPath ? realpathSync.native(file) : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}
