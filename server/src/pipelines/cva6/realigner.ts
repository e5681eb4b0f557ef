import { instructionLength } from '../../isa/decode';
import type { Snapshot } from './snapshot';

/** What a fetched word holds, lower half first. */
export const enum WordCase {
  Whole,
  EndAndStart,
  CompressedAndStart,
  EndAndCompressed,
  TwoCompressed,
  /** Fetched at its upper half, so the lower is ignored. */
  UpperHalf,
}

/** Cuts aligned 32-bit words into instructions, and keeps the first half of one that straddles two words. */
export class Realigner {
  /** How many instructions of this cycle's word are still to be scanned. */
  remaining = 0;
  wordCase = WordCase.Whole;
  /** The next of them. */
  pc = 0;
  bits = 0;
  /** The cycle in which the address of its first word was sent. */
  sentAt = 0;
  /** The compressed instruction behind it, while two remain. */
  secondBits = 0;
  /** The cycle in which the word before this one was scanned. */
  halfSavedAt = 0;
  private scannedAt = 0;
  private wordSentAt = 0;
  /** The saved half, or -1. */
  private half = -1;

  load(address: number, word: number, sentAt: number, cycle: number): void {
    const lower = word & 0xffff;
    const upper = word >>> 16;
    const saved = this.half;
    this.sentAt = saved < 0 ? sentAt : this.wordSentAt;
    this.wordSentAt = sentAt;
    this.halfSavedAt = this.scannedAt;
    this.scannedAt = cycle;
    this.pc = saved < 0 ? address : address - 2;
    if (address & 2) {
      this.wordCase = WordCase.UpperHalf;
      this.bits = upper;
      this.remaining = this.keepUnlessCompressed(upper);
      return;
    }
    if (saved < 0 && !isCompressed(lower)) {
      this.wordCase = WordCase.Whole;
      this.bits = word;
      this.remaining = 1;
      return;
    }
    this.bits = saved < 0 ? lower : saved | (lower << 16);
    this.secondBits = upper;
    this.remaining = 1 + this.keepUnlessCompressed(upper);
    if (this.remaining === 2) this.wordCase = saved < 0 ? WordCase.TwoCompressed : WordCase.EndAndCompressed;
    else this.wordCase = saved < 0 ? WordCase.CompressedAndStart : WordCase.EndAndStart;
  }

  /** Moves on to the word's second instruction, if there is one. */
  take(): void {
    if (--this.remaining === 0) return;
    this.pc += instructionLength(this.bits);
    this.bits = this.secondBits;
    this.sentAt = this.wordSentAt;
  }

  flush(): void {
    this.remaining = 0;
    this.half = -1;
  }

  exchange(state: Snapshot): void {
    this.remaining = state.integer(this.remaining);
    this.wordCase = state.integer(this.wordCase);
    this.bits = state.integer(this.bits);
    this.secondBits = state.integer(this.secondBits);
    this.half = state.integer(this.half);
    this.pc = state.address(this.pc);
    this.sentAt = state.cycle(this.sentAt);
    this.wordSentAt = state.cycle(this.wordSentAt);
    this.scannedAt = state.cycle(this.scannedAt);
    this.halfSavedAt = state.cycle(this.halfSavedAt);
  }

  /** Returns how many instructions a word's upper half yields now. */
  private keepUnlessCompressed(half: number): number {
    this.half = isCompressed(half) ? -1 : half;
    return this.half < 0 ? 1 : 0;
  }
}

/** Whether an instruction lies in two words. */
export function straddles(pc: number, bits: number): boolean {
  return (pc & 2) !== 0 && !isCompressed(bits);
}

function isCompressed(bits: number): boolean {
  return instructionLength(bits) === 2;
}
