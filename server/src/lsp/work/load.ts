import { resolve } from 'node:path';
import type { Job } from '../../analysis/job';
import { prepare } from '../../analysis/prepare';
import { looksForeign } from '../../assembler/foreign';
import type { Files } from '../../base/files';
import { decodeText } from '../../base/text';
import { nodeFiles } from '../../host/files';
import { nodeModules } from '../../host/modules';
import { isOnDisk } from '../open-files';
import { stampOf } from '../stamp';
import { onSourceLines } from './c-source';
import type { RunRequest } from './messages';
import { FOREIGN, indexSources, type SourceIndex } from './source-index';

export interface Loaded {
  /** Absent if the program cannot run. */
  readonly job?: Job;
  readonly index: SourceIndex;
}

/** Assembles or reads a program. `onRead` hears once of each file that it depends on, there or not. */
export function load(request: RunRequest, onRead?: (path: string, stamp: string) => void): Loaded {
  const { path, sourcePath, unsaved, settings, overrides, baseFolder, confineTo } = request;
  if (!sourcePath && looksForeign(unsaved.get(path) ?? '')) return { index: FOREIGN };
  const disk = nodeFiles({ confineTo, unsaved: (path) => unsaved.get(path) });
  const folderOf = (path: string): string =>
    isOnDisk(path) ? disk.folderOf(path) : (baseFolder ?? resolve('/'));
  const files = remembering({ ...disk, folderOf }, onRead);
  const modules = confineTo ? undefined : nodeModules(files);
  const prepared = prepare({
    paths: [path],
    files,
    settings,
    overrides,
    baseFolder,
    modules,
    inputBeside: isOnDisk(path),
  });
  const textOf = (path: string): string | undefined => {
    const bytes = unsaved.has(path) ? undefined : files.read(path);
    return bytes ? decodeText(bytes) : unsaved.get(path);
  };
  if (sourcePath) return onSourceLines(prepared, sourcePath, files, textOf);
  return { job: prepared.job, index: indexSources(prepared, path, textOf) };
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
