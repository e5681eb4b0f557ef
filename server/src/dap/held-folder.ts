import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { outsideState } from '../base/state';
import { isInside } from '../host/files';
import { grantFolder } from '../host/granted-folder';
import type { GrantedFolder } from '../analysis/session';

/**
 * A granted folder whose writes reach the disk only when the user's present has passed them. A search runs
 * beyond the breakpoint that it finds, and must not overwrite a file on the way.
 */
export class HeldFolder implements GrantedFolder {
  /** What the program has written so far, by path. It steps back with the run. */
  readonly files = new Map<string, Uint8Array>();
  private readonly onDisk = new Map<string, Uint8Array>();
  private readonly granted: GrantedFolder;

  constructor(private readonly folder: string) {
    this.granted = grantFolder(folder);
  }

  read(name: string): Uint8Array | undefined {
    return this.granted.read(name);
  }

  write(name: string, bytes: Uint8Array): boolean {
    const path = resolve(this.folder, name);
    if (!isInside(this.folder, path) || !isFolder(dirname(path)) || isFolder(path)) return false;
    this.files.set(path, outsideState(bytes.slice()));
    return true;
  }

  /** Writes what has changed, and returns the paths that could not be written. */
  flush(): string[] {
    const changed = [...this.files].filter(([path, bytes]) => this.onDisk.get(path) !== bytes);
    for (const [path, bytes] of changed) this.onDisk.set(path, bytes);
    return changed.filter(([path, bytes]) => !this.granted.write(path, bytes)).map(([path]) => path);
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
