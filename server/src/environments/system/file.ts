import { grown } from '../../base/arrays';
import type { SavedState, SavesItself } from '../../base/state';
import { fault } from '../halt';
import { MAX_TRANSFER } from './memory';
import { Stream } from './stream';

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly create?: boolean;
  readonly exclusive?: boolean;
  readonly truncate?: boolean;
  readonly append?: boolean;
}

export class OpenFile extends Stream {
  readonly readable: boolean;
  readonly writable: boolean;

  constructor(
    readonly file: FileContents,
    private readonly mode: OpenMode,
  ) {
    super();
    this.readable = mode.read;
    this.writable = mode.write;
  }

  protected available(): Uint8Array {
    const bytes = this.file.bytes.subarray(this.position);
    this.ended = bytes.length === 0;
    return bytes;
  }

  write(bytes: Uint8Array): void {
    if (this.mode.append) this.position = this.file.size;
    this.file.write(this.position, bytes);
    this.position += bytes.length;
  }

  /** From the start (0), the position (1) or the end (2). The new position, or undefined if there is none. */
  seek(offset: number, whence: number): number | undefined {
    const position = [0, this.position, this.file.size][whence] + offset;
    if (!(position >= 0)) return undefined;
    this.ended = false;
    return (this.position = position);
  }
}

/** A file as the program has left it so far. Saved states share its bytes until they are overwritten. */
export class FileContents implements SavesItself {
  size: number;
  /** Whether the folder's copy is out of date. */
  dirty = false;
  /** A saved state, or the folder, still needs the buffer's bytes below this offset. */
  private sharedUpTo: number;

  constructor(
    readonly path: string,
    private buffer: Uint8Array,
  ) {
    this.size = buffer.length;
    this.sharedUpTo = Infinity;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  write(offset: number, bytes: Uint8Array): void {
    const oldSize = this.size;
    this.reserve(Math.min(offset, oldSize), Math.max(oldSize, offset + bytes.length));
    this.buffer.fill(0, oldSize, offset);
    this.buffer.set(bytes, offset);
  }

  resize(size: number): void {
    if (size > this.size) this.write(size, new Uint8Array(0));
    this.size = size;
    this.dirty = true;
  }

  saveState(): SavedState {
    const { buffer, size, dirty } = this;
    const bytes = Math.max(size - this.sharedUpTo, 0);
    this.sharedUpTo = Math.max(this.sharedUpTo, size);
    // Later states may share more of this buffer, so after a restore any write copies it.
    return { bytes, restore: () => void Object.assign(this, { buffer, size, dirty, sharedUpTo: Infinity }) };
  }

  private reserve(firstChanged: number, size: number): void {
    if (size > MAX_TRANSFER) fault(`the file ${this.path} would outgrow the limit of 256 MiB`);
    if (firstChanged < this.sharedUpTo) {
      this.buffer = new Uint8Array(this.bytes);
      this.sharedUpTo = 0;
    }
    this.buffer = grown(this.buffer, size);
    this.size = size;
    this.dirty = true;
  }
}
