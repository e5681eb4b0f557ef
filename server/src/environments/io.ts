import type { Journal } from './system/journal';

/** All that a program can reach outside itself. Streams go by offset, so a replay reads and writes the same. */
export interface ProgramIo {
  /** `offset` counts the bytes written before and `ordinal` the writes, to both streams together. */
  write(stream: 'stdout' | 'stderr', bytes: Uint8Array, offset: number, ordinal: number): void;
  /** Some of the input from `offset` on. Empty at its end; undefined if there is none yet but may be later. */
  read(offset: number): Uint8Array | undefined;
  /** The way to the folder that the user granted, if any. */
  readonly folder?: Journal;
}

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly create?: boolean;
  readonly exclusive?: boolean;
  readonly truncate?: boolean;
  readonly append?: boolean;
  /** Of a new file. */
  readonly permissions?: number;
}

/** One opening of a file. Paths are the program's own. */
export interface Opening {
  readonly descriptor: number;
  /** How many openings came before it in the run. */
  readonly serial: number;
  readonly path: string;
  readonly mode: OpenMode;
}

/**
 * What a program asks of the host's files. `open` answers with a number that identifies the file, `read` with
 * the bytes, and `write` with the offset after them. A failure is a negated Errno, or an Excess.
 */
export type FileCall =
  | { readonly kind: 'open' | 'close' | 'size' | 'sync'; readonly file: Opening }
  | { readonly kind: 'read'; readonly file: Opening; readonly offset: number; readonly length: number }
  | { readonly kind: 'write'; readonly file: Opening; readonly offset: number; readonly bytes: Uint8Array }
  | { readonly kind: 'resize'; readonly file: Opening; readonly offset: number }
  | { readonly kind: 'remove'; readonly path: string }
  | { readonly kind: 'rename'; readonly path: string; readonly to: string };

export type FileSystem = (call: FileCall) => number | Uint8Array;

/** What one run may add to its folder. */
export const QUOTA = { files: 10_000, mebibytes: 1024, fileMebibytes: 256 } as const;

/** The answer to a call that would pass a quota. */
export const enum Excess {
  Files = -1001,
  Bytes = -1002,
  FileSize = -1003,
}
