import { outsideState } from '../../base/state';
import type { FileSystem, Opening } from '../io';
import { toBytes } from './bytes';
import { Errno } from './errno';
import { Stream } from './stream';

const READ_AHEAD = { least: 128, most: 1 << 16 };
const NOTHING_AHEAD = { start: 0, bytes: new Uint8Array(0) as Uint8Array };

/** Writes go straight to the file. Only the supplied library's functions read ahead, as a C library's do. */
export class OpenFile extends Stream {
  readonly readable: boolean;
  readonly writable: boolean;
  /** It is replaced and never changed, so saved states can share it. */
  private ahead = NOTHING_AHEAD;

  constructor(
    private readonly perform: FileSystem,
    private readonly file: Opening,
    /** The same for all openings of one file. */
    readonly identity = 0,
  ) {
    super();
    this.readable = file.mode.read;
    this.writable = file.mode.write;
  }

  protected available(): Uint8Array {
    const { position } = this;
    const { start, bytes } = this.ahead;
    if (position < start || position >= start + bytes.length) {
      const length = position === start + bytes.length ? 2 * bytes.length : 0;
      const read = this.readAt(position, Math.min(Math.max(length, READ_AHEAD.least), READ_AHEAD.most));
      this.ahead = typeof read === 'number' ? NOTHING_AHEAD : outsideState({ start: position, bytes: read });
    }
    const rest = this.ahead.bytes.subarray(position - this.ahead.start);
    this.ended = rest.length === 0;
    return rest;
  }

  override read(length: number): Uint8Array | number {
    const bytes = this.readAt(this.position, length);
    if (typeof bytes === 'number' || length === 0) return bytes;
    this.position += bytes.length;
    this.ended = bytes.length === 0;
    return bytes;
  }

  readAt(offset: number, length: number): Uint8Array | number {
    return this.perform({ kind: 'read', file: this.file, offset, length });
  }

  write(bytes: Uint8Array): number {
    const end = bytes.length === 0 ? this.position : this.writeAt(this.position, bytes);
    if (end < 0) return end;
    this.position = end;
    return bytes.length;
  }

  /** Gives the offset after the bytes. */
  writeAt(offset: number, bytes: Uint8Array): number {
    return this.perform({ kind: 'write', file: this.file, offset, bytes }) as number;
  }

  resize(offset: number): number {
    return this.perform({ kind: 'resize', file: this.file, offset }) as number;
  }

  ask(kind: 'close' | 'size' | 'sync'): number {
    return this.perform({ kind, file: this.file }) as number;
  }

  /** From the start (0), the position (1) or the end (2). Gives the new position. */
  seek(offset: number, whence: number): number {
    const position = (whence === 2 ? this.ask('size') : [0, this.position][whence]) + offset;
    if (!(position >= 0 && Number.isSafeInteger(position))) return -Errno.EINVAL;
    if (whence !== 1) this.forget();
    this.ended = false;
    return (this.position = position);
  }

  /** Drops what was read ahead. */
  forget(): void {
    this.ahead = NOTHING_AHEAD;
  }
}

/** A file that can only be read, and is not on the host. */
export function fileHolding(text: string): OpenFile {
  const bytes = toBytes(text);
  const perform: FileSystem = (call) =>
    call.kind === 'read' ? bytes.subarray(call.offset, call.offset + call.length) : bytes.length;
  return new OpenFile(perform, { descriptor: -1, serial: -1, path: '', mode: { read: true, write: false } });
}
