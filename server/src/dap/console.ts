import { KEPT_OUTPUT_BYTES, type OutputSink, type ProgramIo } from '../analysis/session';
import { grown } from '../base/arrays';
import { MEBIBYTE } from '../base/numbers';

type Stream = 'stdout' | 'stderr';
export type Print = (text: string, category: Stream | 'console') => void;

/** The program's output on its way to the console. A search runs ahead and replays, so it is held and printed once. */
export class HeldOutput {
  private bytes = new Uint8Array(0);
  private written = 0;
  private printed = 0;
  /** Where each stream takes over, from the one being printed on. */
  private turns: { readonly stream: Stream; readonly start: number }[] = [];
  private readonly decoders = { stdout: newDecoder(), stderr: newDecoder() };

  constructor(private readonly print: Print) {}

  readonly write: OutputSink = (stream, bytes, offset) => {
    if (offset !== this.written || offset >= KEPT_OUTPUT_BYTES) return;
    if (this.turns.at(-1)?.stream !== stream) this.turns.push({ stream, start: offset });
    this.written += bytes.length;
    this.bytes = grown(this.bytes, this.written);
    this.bytes.set(bytes, offset);
  };

  /** Prints what has not been printed of the first `length` bytes. */
  printUpTo(length: number): void {
    const end = Math.min(length, this.written);
    let turn = 0;
    while (this.printed < end) {
      while (this.turns[turn + 1]?.start <= this.printed) turn++;
      const { stream } = this.turns[turn];
      const part = this.bytes.subarray(this.printed, Math.min(end, this.turns[turn + 1]?.start ?? end));
      this.printed += part.length;
      this.print(this.decoders[stream].decode(part, { stream: true }), stream);
      if (this.printed === this.written && this.written >= KEPT_OUTPUT_BYTES) {
        this.print(`\nOnly the first ${KEPT_OUTPUT_BYTES / MEBIBYTE} MiB of output are shown.\n`, 'console');
      }
    }
    this.turns.splice(0, turn);
  }

  /** Forgets all after the first `length` bytes, which have been printed. A new future prints anew. */
  dropAfter(length: number): void {
    if (this.printed > length) {
      this.print('\nThe change drops the old future: the program will print again from here.\n', 'console');
    }
    this.written = this.printed = length;
    this.turns = [];
  }
}

/** What the user has typed for the program. */
export class TypedInput {
  /** A read gets the rest of one line, as from a terminal, so a replay reads the same however much is typed later. */
  private readonly lines: { readonly start: number; readonly bytes: Uint8Array }[] = [];
  private length = 0;
  private ended = false;

  readonly read: ProgramIo['read'] = (offset) => {
    if (offset >= this.length) return this.ended ? new Uint8Array(0) : undefined;
    const line = this.lines.findLast(({ start }) => start <= offset);
    return line?.bytes.subarray(offset - line.start);
  };

  get isOpen(): boolean {
    return !this.ended;
  }

  add(line: string): void {
    const bytes = new TextEncoder().encode(`${line}\n`);
    this.lines.push({ start: this.length, bytes });
    this.length += bytes.length;
  }

  end(): void {
    this.ended = true;
  }
}

function newDecoder(): TextDecoder {
  return new TextDecoder('utf-8', { ignoreBOM: true });
}
