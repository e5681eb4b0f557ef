/** Two widths with no common factor, so that histories which fold alike at one differ at the other. */
const WIDE = 23;
const NARROW = 19;

/**
 * A long global history, with a digest of its newest bits for each of several lengths. Each digest is two
 * folds, which cost the same to update however long the history is.
 */
export class FoldedHistory {
  readonly storageBits: number;
  readonly digests: Int32Array;
  /** For each length: the length, then for each fold its value and the place where an old bit leaves it. */
  private readonly folds: Int32Array;
  private readonly ring: Uint8Array;
  private newest = 0;

  constructor(lengths: readonly number[]) {
    const longest = Math.max(...lengths);
    const foldBits = (length: number): number => (length > WIDE ? WIDE : 0) + (length > NARROW ? NARROW : 0);
    this.storageBits = lengths.reduce((bits, length) => bits + foldBits(length), longest);
    this.digests = new Int32Array(lengths.length);
    this.folds = Int32Array.from(lengths.flatMap((length) => [length, 0, length % WIDE, 0, length % NARROW]));
    this.ring = new Uint8Array(2 ** Math.ceil(Math.log2(longest + 1)));
  }

  push(bit: number): void {
    const { folds, ring, digests } = this;
    const mask = ring.length - 1;
    const newest = (this.newest = (this.newest - 1) & mask);
    ring[newest] = bit;
    for (let i = 0, at = 0; i < digests.length; i++, at += 5) {
      const leaving = ring[(newest + folds[at]) & mask];
      const wide = ((folds[at + 1] << 1) | bit) ^ (leaving << folds[at + 2]);
      const narrow = ((folds[at + 3] << 1) | bit) ^ (leaving << folds[at + 4]);
      const wideFold = (folds[at + 1] = (wide ^ (wide >> WIDE)) & ((1 << WIDE) - 1));
      const narrowFold = (folds[at + 3] = (narrow ^ (narrow >> NARROW)) & ((1 << NARROW) - 1));
      digests[i] = wideFold ^ (narrowFold << (32 - NARROW));
    }
  }
}

/** `count` different lengths in a geometric series. */
export function geometricLengths(count: number, shortest: number, longest: number): number[] {
  const lengths = [shortest];
  for (let i = 1; i < count; i++) {
    lengths.push(
      Math.max(lengths[i - 1] + 1, Math.round(shortest * (longest / shortest) ** (i / (count - 1)))),
    );
  }
  return lengths;
}
