import { basename, dirname, resolve } from 'node:path';
import { CONFIG_FILE, prepare, type Job } from '../../analysis/session';
import { looksForeign, FOREIGN, indexSources, type SourceIndex } from '../../analysis/language';
import type { Files } from '../../base/files';
import { decodeText } from '../../base/text';
import { isInside, nodeFiles, readRegularFile } from '../../host/files';
import { nodeModules } from '../../host/modules';
import { isOnDisk } from '../open-files';
import { stampOf } from '../stamp';
import { onSourceLines } from './c-source';
import type { RunRequest } from './messages';

export interface Loaded {
  /** Absent if the program cannot run, or has nothing to run. */
  readonly job?: Job;
  readonly index: SourceIndex;
}

/** Assembles or reads a program. `onRead` hears once of each file that it depends on, there or not. */
export function load(request: RunRequest, onRead?: (path: string, stamp: string) => void): Loaded {
  const { path, sourcePath, unsaved, settings, overrides, baseFolder, confineTo } = request;
  if (!sourcePath && looksForeign(unsaved.get(path) ?? '')) return { index: FOREIGN };
  const files = remembering(filesFor(request), onRead);
  const modules = confineTo ? undefined : nodeModules(files);
  const inputBeside = isOnDisk(path);
  const prepared = prepare({ paths: [path], files, settings, overrides, baseFolder, modules, inputBeside });
  const textOf = (path: string): string | undefined => {
    const bytes = unsaved.has(path) ? undefined : files.read(path);
    return bytes ? decodeText(bytes) : unsaved.get(path);
  };
  if (sourcePath) return onSourceLines(prepared, sourcePath, files, textOf);
  const index = indexSources(prepared, path, textOf);
  // A file of only macros or data is a part of some other program, and running it could only fault.
  const hasCode = index.code.size > 0 || !prepared.assembly;
  return { job: hasCode ? prepared.job : undefined, index };
}

/**
 * The disk, under the open documents. A confined program still gets a `hunch.json` from above its workspace, as
 * it does on the command line: the user put that there, and the program has no say in which one is read.
 */
function filesFor({ path: main, unsaved, baseFolder = resolve('/'), confineTo }: RunRequest): Files {
  // Decoding would drop a byte-order mark, but a client that sends one counts it as a column.
  const disk = nodeFiles({ confineTo, unsaved: (path) => unsaved.get(path)?.replace(/^\uFEFF/, ' ') });
  const isAllowed = (path: string): boolean => disk.allows?.(path) !== false;
  const isConfigAbove = (path: string): boolean =>
    basename(path) === CONFIG_FILE &&
    !isAllowed(dirname(path)) &&
    isInside(dirname(path), isOnDisk(main) ? main : baseFolder);
  return {
    ...disk,
    folderOf: (path) => (isOnDisk(path) ? disk.folderOf(path) : baseFolder),
    allows: (path) => isAllowed(path) || isConfigAbove(path),
    read: (path) => (isConfigAbove(path) ? readRegularFile(path) : disk.read(path)),
  };
}

/** Reads each file once, so that the index holds the very text that was assembled. */
function remembering(files: Files, onRead?: (path: string, stamp: string) => void): Files {
  const contents = new Map<string, Uint8Array | undefined>();
  return {
    ...files,
    read(path) {
      if (!contents.has(path)) {
        if (files.allows?.(path) !== false) onRead?.(path, stampOf(path));
        contents.set(path, files.read(path));
      }
      return contents.get(path);
    },
  };
}
