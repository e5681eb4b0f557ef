import { InputError } from '../../base/problem';
import { Kind } from '../../isa/instruction';
import { address, type BranchBatch } from './batch';
import type { Decoder } from './decoder';
import { BadField, Byte, BYTE_MEANINGS, CR, Fields, LF, OUTCOMES } from './fields';
import { type Layout, PLAIN } from './layouts';

export const MAX_LINE = 2 ** 16;
const LINE_TOO_LONG = 'this line is longer than any in a trace, where the limit is 64 KiB';
/** How far blank lines, comments and padding may outweigh the records. It ends a decompression bomb early. */
const FILLER_AT_FIRST = 2 ** 24;
const FILLER_PER_RECORD = 256;

/** A text trace: one record on each line, after any header. */
export class TextTraceDecoder implements Decoder {
  private readonly fields = new Fields();
  /** Of the next line. */
  private line = 1;
  private records = 0;
  private bytesRead = 0;

  constructor(
    private readonly path: string,
    private readonly layout: Layout,
    /** Lines up to this one are titles and column names. */
    private readonly headerLines: number,
    readonly batch: BranchBatch,
  ) {}

  decode(given: Uint8Array, isLast: boolean): number {
    const bytes = isLast ? withFinalNewline(given) : given;
    const end = endOfWholeLines(bytes);
    let at = 0;
    while (at < end && !this.batch.isFull) {
      if (this.layout === PLAIN && this.line > this.headerLines) at = this.readPlainLines(bytes, at, end);
      if (at < end && !this.batch.isFull) at = this.readLine(bytes, at);
    }
    this.bytesRead += at;
    if (bytes.length - end > MAX_LINE + '\r'.length && at === end) this.fail(LINE_TOO_LONG);
    if (this.bytesRead > FILLER_AT_FIRST + FILLER_PER_RECORD * this.records) {
      this.fail('this is not a branch trace: up to here it is nearly all blank lines and comments');
    }
    return Math.min(at, given.length);
  }

  /** Most of the time goes here, so tidy `pc outcome` lines are read in one pass. Stops at any other line. */
  private readPlainLines(bytes: Uint8Array, start: number, end: number): number {
    const { batch } = this;
    const { pc, taken } = batch;
    const meanings = BYTE_MEANINGS;
    let row = batch.count;
    while (start < end && row < pc.length) {
      const first = bytes[start] === 0x30 && (bytes[start + 1] | 0x20) === 0x78 ? start + 2 : start;
      let at = first;
      let high = 0;
      let low = 0;
      let meaning = meanings[bytes[at]];
      for (; meaning < 16; meaning = meanings[bytes[++at]]) {
        high = (high << 4) | (low >>> 28);
        low = (low << 4) | meaning;
      }
      if (meaning !== Byte.Separator || at === first || at - first > 16) break;
      const outcome = OUTCOMES[bytes[at + 1]];
      if (outcome > 1) break;
      if (bytes[at + 2] === LF) start = at + 3;
      else if (bytes[at + 2] === CR && bytes[at + 3] === LF) start = at + 4;
      else break;
      pc[row] = high === 0 ? low >>> 0 : address(high, low);
      taken[row++] = outcome;
    }
    batch.target.fill(NaN, batch.count, row);
    batch.kind.fill(Kind.Conditional, batch.count, row);
    this.line += row - batch.count;
    this.records += row - batch.count;
    batch.count = row;
    return start;
  }

  private readLine(bytes: Uint8Array, start: number): number {
    const { fields, layout } = this;
    const end = fields.split(bytes, start);
    if (end - start > MAX_LINE) this.fail(LINE_TOO_LONG);
    if (fields.count > 0 && this.line > this.headerLines) {
      const { columns } = layout;
      if (fields.count !== columns.length) {
        const expected = `${columns.length} fields (${columns.join(', ')})`;
        this.fail(`expected ${expected}, but found ${fields.count}`, 0, end - start);
      }
      try {
        layout.read(fields, this.batch);
      } catch (error) {
        if (!(error instanceof BadField)) throw error;
        this.fail(error.message, fields.starts[error.field] - start, fields.ends[error.field] - start);
      }
      this.records++;
    }
    this.line++;
    return afterLineEnd(bytes, end);
  }

  private fail(message: string, from = 0, to = 1): never {
    throw new InputError(message, {
      span: { file: this.path, line: this.line, column: from + 1, endColumn: to + 1 },
    });
  }
}

export function afterLineEnd(bytes: Uint8Array, end: number): number {
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}

export function withFinalNewline(bytes: Uint8Array): Uint8Array {
  if (bytes.length === 0 || bytes.at(-1) === LF) return bytes;
  const longer = new Uint8Array(bytes.length + 1).fill(LF);
  longer.set(bytes);
  return longer;
}

/** A CR at the very end does not count, since its LF may be yet to come. */
function endOfWholeLines(bytes: Uint8Array): number {
  let end = bytes.length - Number(bytes.at(-1) === CR);
  while (end > 0 && BYTE_MEANINGS[bytes[end - 1]] !== Byte.LineEnd) end--;
  return end;
}
