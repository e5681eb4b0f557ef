import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Files } from '../base/files';
import { MEBIBYTE } from '../base/numbers';
import { InputError, messageOf } from '../base/problem';
import { noteInput } from './inputs';

const MAX_FILE_MIB = 256;

export interface FilesOptions {
  /** If given, only files inside these folders may be read, links followed. */
  readonly confineTo?: readonly string[];
  /** An editor's text for a path, which wins over the disk. */
  readonly unsaved?: (path: string) => string | undefined;
}

/** The disk, as the engine sees it. Relative paths stay relative, so that messages show what the user typed. */
export function nodeFiles({ confineTo, unsaved }: FilesOptions = {}): Files {
  const allows = (path: string): boolean => confineTo?.some((folder) => isInside(folder, path)) ?? true;
  return {
    allows,
    identify: realPath,
    join: (folder, name) => (isAbsolute(name) ? name : join(folder, name)),
    // The folder of a relative folder must be able to climb above the working one.
    folderOf: (path) => (['.', '..'].includes(basename(path)) ? dirname(resolve(path)) : dirname(path)),
    read(path) {
      const text = unsaved?.(path);
      if (text !== undefined) return new TextEncoder().encode(text);
      if (!allows(path)) throw new InputError(`${path} is outside the workspace, which is not trusted`);
      return readRegularFile(path);
    },
  };
}

/** Undefined if there is none. A device or a pipe is refused, since reading one may never end. */
export function readRegularFile(path: string): Uint8Array | undefined {
  let refusal: string;
  try {
    const stats = statSync(path);
    noteInput(path);
    if (!stats.isFile()) refusal = stats.isDirectory() ? 'it is a folder' : 'it is not a regular file';
    else if (stats.size > MAX_FILE_MIB * MEBIBYTE) refusal = `it is larger than ${MAX_FILE_MIB} MiB`;
    else return new Uint8Array(readFileSync(path));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error))) return undefined;
    refusal = describeFileError(error);
  }
  throw new InputError(`cannot read ${path}: ${refusal}`);
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(realPath(folder), realPath(path));
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** "permission denied" out of Node's "EACCES: permission denied, open 'x'". */
export function describeFileError(error: unknown): string {
  const message = messageOf(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** Follows links as far as the path exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    const parent = dirname(absolute);
    return parent === absolute ? absolute : join(realPath(parent), basename(absolute));
  }
}
