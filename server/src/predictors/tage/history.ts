import { bit } from '../../base/bit';
import { hex } from '../../base/numbers';
import { hash, lowMask } from '../parts/indexing';
import type { Part } from '../parts/part';
import { hashedAddress } from './arithmetic';

const FOLD_BITS = 24;
/** x^24 + x^23 + x^22 + x^17 + 1, which is primitive. */
const POLYNOMIAL = 0x1c20001;
const PATH_BITS_PER_BRANCH = 2;

/**
 * The global history as TAGE's tables see it: for each length, a fold of that many outcomes and the path to them.
 * A fold is the history modulo a polynomial, so it costs the same to update however long the history is. The
 * papers' circular fold is the polynomial x^w + 1, in which two outcomes w apart cancel; with this one they do not.
 */
export class TageHistory implements Part {
  readonly storageBits: number;
  readonly historyBits: number;
  /** Two bits of the address of each recent branch, the newest lowest. */
  path = 0;
  private readonly pathMasks: Int32Array;
  private readonly lengths: Int32Array;
  private readonly folds: Int32Array;
  /** What a taken outcome has become in each fold by the time it leaves. */
  private readonly leavers: Int32Array;
  private readonly outcomes: Uint8Array;
  private newest = 0;

  /** `lengths` rise. The path holds `pathLength` branches, 16 at most. */
  constructor(
    lengths: readonly number[],
    pathLength: number,
    private readonly pcShift: number,
  ) {
    const longest = (this.historyBits = lengths[lengths.length - 1]);
    const pathBits = (length: number): number => PATH_BITS_PER_BRANCH * Math.min(length, pathLength);
    // A history that fits in a fold is its own fold.
    const folded = lengths.filter((length) => length > FOLD_BITS).length;
    this.storageBits = folded * FOLD_BITS + pathBits(longest);
    this.pathMasks = Int32Array.from(lengths, (length) => lowMask(pathBits(length)));
    this.lengths = Int32Array.from(lengths);
    this.folds = new Int32Array(lengths.length);
    this.leavers = Int32Array.from(lengths, powerOfX);
    this.outcomes = new Uint8Array(2 ** Math.ceil(Math.log2(longest + 1)));
  }

  shift(pc: number, taken: boolean): void {
    const { folds, lengths, leavers, outcomes } = this;
    const mask = outcomes.length - 1;
    const newest = (this.newest = (this.newest - 1) & mask);
    const outcome = (outcomes[newest] = bit(taken));
    for (let table = 0; table < folds.length; table++) {
      const leaving = outcomes[(newest + lengths[table]) & mask];
      folds[table] = timesX(folds[table]) ^ outcome ^ (-leaving & leavers[table]);
    }
    const step = hashedAddress(pc, this.pcShift) >>> (32 - PATH_BITS_PER_BRANCH);
    this.path = ((this.path << PATH_BITS_PER_BRANCH) | step) & this.pathMasks[folds.length - 1];
  }

  /** The 32 bits from which a table takes a branch's index and tag. */
  key(table: number, address: number): number {
    const path = Math.imul(this.path & this.pathMasks[table], 0x27d4eb2f);
    return hash((address + table + path) | 0, this.folds[table]);
  }

  /** What `key` takes from the history: "history 0x5d, path 0x3c". */
  words(table: number): string {
    const name = this.lengths[table] > FOLD_BITS ? 'folded history' : 'history';
    return `${name} ${hex(this.folds[table])}, path ${hex((this.path & this.pathMasks[table]) >>> 0)}`;
  }
}

/** `count` different lengths in a geometric series. `longest` is at least `shortest + count - 1`. */
export function geometricLengths(count: number, shortest: number, longest: number): number[] {
  if (count === 1) return [longest];
  const exact = (i: number): number => shortest * (longest / shortest) ** (i / (count - 1));
  const lengths = [shortest];
  for (let i = 1; i < count; i++) lengths.push(Math.max(lengths[i - 1] + 1, Math.round(exact(i))));
  return lengths;
}

function timesX(fold: number): number {
  return (fold << 1) ^ (-(fold >> (FOLD_BITS - 1)) & POLYNOMIAL);
}

function powerOfX(exponent: number): number {
  let power = 1;
  for (let i = 0; i < exponent; i++) power = timesX(power);
  return power;
}
