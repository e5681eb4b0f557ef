import type { DebugProtocol } from '@vscode/debugprotocol';
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Job } from '../analysis/session';
import type { Span } from '../base/problem';
import { nodeFiles } from '../host/files';

export interface Location {
  source: DebugProtocol.Source;
  line: number;
  column: number;
}

/** How the client spells paths and counts lines. */
export class Sources {
  private readonly lineOffset: number;
  private readonly columnOffset: number;
  private readonly usesUris: boolean;

  constructor({
    linesStartAt1,
    columnsStartAt1,
    pathFormat,
  }: Partial<DebugProtocol.InitializeRequestArguments>) {
    this.lineOffset = linesStartAt1 === false ? 1 : 0;
    this.columnOffset = columnsStartAt1 === false ? 1 : 0;
    this.usesUris = pathFormat === 'uri';
  }

  /** A place in a program, for the client. */
  location({ file, line, column }: Span, job?: Pick<Job, 'path'>): Location {
    const path = job ? fullPath(file, job) : file;
    const exists = isUntitled(path) || existsSync(path);
    return {
      source: {
        name: basename(path.replace(/^untitled:/, '')),
        path: this.usesUris && !isUntitled(path) ? pathToFileURL(path).href : path,
        presentationHint: exists ? undefined : 'deemphasize',
      },
      line: this.clientLine(line),
      column: Math.max(column, 1) - this.columnOffset,
    };
  }

  clientLine(line: number): number {
    return line - this.lineOffset;
  }

  line(clientLine: number): number {
    return clientLine + this.lineOffset;
  }

  /** Counts from 1. */
  column(clientColumn: number): number {
    return clientColumn + this.columnOffset;
  }

  path(clientPath = ''): string {
    return clientPath.startsWith('file:') ? fileURLToPath(clientPath) : clientPath;
  }
}

export function isUntitled(path: string): boolean {
  return path.startsWith('untitled:');
}

/**
 * Which of a program's files the client means by a path. An ELF file built elsewhere names files that are not
 * here, and those go by their names alone.
 */
export function findFile(path: string, files: Iterable<string>, job: Pick<Job, 'path'>): string | undefined {
  const { identify = resolve } = nodeFiles();
  const wanted = identify(path);
  const candidates = [...files].map((file) => ({ file, full: fullPath(file, job) }));
  const found =
    candidates.find(({ full }) => identify(full) === wanted) ??
    candidates.find(({ full }) => basename(full) === basename(path) && !existsSync(full));
  return found?.file;
}

/** Line information may name a file relative to the program, or by where it was when it was built. */
function fullPath(file: string, { path }: Pick<Job, 'path'>): string {
  if (isUntitled(file)) return file;
  const [named, beside] = [resolve(dirname(path), file), resolve(dirname(path), basename(file))];
  return existsSync(named) || !existsSync(beside) ? named : beside;
}
