import { outsideState } from '../../base/state';
import type { ProgramIo } from '../io';
import { Halt } from '../halt';
import { Stream } from './stream';

export class StandardInput extends Stream {
  readonly readable = true;
  readonly writable = false;
  /** How much each short read got, by offset. A replay finds more input there and must not take it. */
  private readonly shortReads = outsideState(new Map<number, number>());

  constructor(private readonly io: ProgramIo) {
    super();
  }

  protected available(): Uint8Array {
    const bytes = this.io.read(this.position);
    if (!bytes) throw new Halt('no input yet');
    this.ended = bytes.length === 0;
    return bytes;
  }

  override readSome(length: number): Uint8Array {
    const offset = this.position;
    const bytes = super.readSome(Math.min(length, this.shortReads.get(offset) ?? length));
    if (bytes.length > 0 && bytes.length < length) this.shortReads.set(offset, bytes.length);
    return bytes;
  }

  write(): number {
    return 0;
  }
}

/** Standard output or standard error. Both count their bytes and writes in one `total`. */
export class StandardOutput extends Stream {
  readonly readable = false;
  readonly writable = true;

  constructor(
    private readonly io: ProgramIo,
    private readonly name: 'stdout' | 'stderr',
    private readonly total: { bytes: number; writes: number },
  ) {
    super();
  }

  protected available(): Uint8Array {
    return new Uint8Array(0);
  }

  write(bytes: Uint8Array): number {
    if (bytes.length === 0) return 0;
    this.io.write(this.name, bytes, this.total.bytes, this.total.writes);
    this.total.writes++;
    this.total.bytes += bytes.length;
    return bytes.length;
  }
}
