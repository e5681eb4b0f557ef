/** Why a machine is not running. After `input` it can go on, once there is more. */
export type Stop =
  | { readonly reason: 'exit'; readonly exitCode: number }
  | { readonly reason: 'fault' | 'input'; readonly pc: number; readonly message: string };

/** All that a program can reach outside itself. Streams go by offset, so a replay reads and writes the same. */
export interface ProgramIo {
  /** `offset` counts the bytes written before and `ordinal` the writes, to both streams together. */
  write(stream: 'stdout' | 'stderr', bytes: Uint8Array, offset: number, ordinal: number): void;
  /** Some of the input from `offset` on. Empty at its end; undefined if there is none yet but may be later. */
  read(offset: number): Uint8Array | undefined;
  /** The folder that the user granted, if any. */
  readonly folder?: GrantedFolder;
}

/** Paths are the program's own. One that leads out of the folder reads as missing and cannot be written. */
export interface GrantedFolder {
  read(path: string): Uint8Array | undefined;
  /** Replaces the whole file, and tells whether that worked. */
  write(path: string, bytes: Uint8Array): boolean;
}
