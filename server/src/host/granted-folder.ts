import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ifValid, InputError } from '../base/problem';
import type { GrantedFolder } from '../analysis/session';
import { isInside, readRegularFile } from './files';
import { writeWhole } from './output-file';

/**
 * Lets a program read and write files inside one folder. Each file reads as it was before the run: the
 * environment remembers its own writes, so a replay or a second run of the job sees what the first saw.
 */
export function grantFolder(folder: string): GrantedFolder {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`cannot grant ${folder}: there is no such folder`);
  }
  const originals = new Map<string, Uint8Array | undefined>();
  const original = (path: string): Uint8Array | undefined => {
    if (!originals.has(path)) originals.set(path, readRegularFile(path));
    return originals.get(path);
  };
  const within = <T>(name: string, use: (path: string) => T): T | undefined => {
    const path = resolve(folder, name);
    // The program learns of a refusal as a failed call.
    return ifValid(() => (isInside(folder, path) ? use(path) : undefined));
  };
  return {
    read: (name) => within(name, original),
    write: (name, bytes) =>
      within(name, (path) => {
        original(path);
        writeWhole(path, bytes);
        return true;
      }) ?? false,
  };
}
