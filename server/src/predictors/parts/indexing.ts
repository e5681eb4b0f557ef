import { binary, hex } from '../../base/numbers';

/** How a history joins the address. `xor-high` puts it under the index's top bits. */
export type Mix = 'concat' | 'xor' | 'xor-high';

/** Makes a table's index from a branch's address and a history. */
export class Indexing {
  readonly scale: number;
  readonly left: number;
  readonly right: number;
  readonly mask: number;

  constructor(
    private readonly mix: Mix,
    private readonly entries: number,
    private readonly historyBits: number,
    readonly shift: number,
  ) {
    const spare = mix === 'xor-high' ? Math.log2(entries) - historyBits : 0;
    this.scale = mix === 'concat' ? (2 ** historyBits) | 0 : 1;
    this.left = Math.max(spare, 0) | 0;
    this.right = Math.max(-spare, 0) | 0;
    this.mask = (entries - 1) | 0;
  }

  index(pc: number, history: number): number {
    return indexOf(pc, history, this.shift, this.scale, this.left, this.right, this.mask);
  }

  arithmetic(pc: number, history: number): string {
    if (this.historyBits === 0) return addressArithmetic(pc, this.shift, this.entries);
    const address = `(${hex(pc)} >> ${this.shift})`;
    const bits = `0b${binary(history, this.historyBits)}`;
    const moved = this.left ? `(${bits} << ${this.left})` : this.right ? `(${bits} >> ${this.right})` : bits;
    const joined =
      this.mix === 'concat' ? `${address} << ${this.historyBits} | ${bits}` : `${address} ^ ${moved}`;
    return `(${joined}) mod ${this.entries} = ${this.index(pc, history)}`;
  }
}

/** `Indexing.index`, for a loop that keeps the fields in locals. */
export function indexOf(
  pc: number,
  history: number,
  shift: number,
  scale: number,
  left: number,
  right: number,
  mask: number,
): number {
  return (Math.imul(pc >>> shift, scale) ^ ((history << left) >>> right)) & mask;
}

/** "(0x10008 >> 2) mod 1024 = 2". */
export function addressArithmetic(pc: number, shift: number, entries: number): string {
  return `(${hex(pc)} >> ${shift}) mod ${entries} = ${(pc >>> shift) & (entries - 1)}`;
}

/** The low `bits` bits set, for up to 32. */
export function lowMask(bits: number): number {
  return (2 ** bits - 1) | 0;
}

/** Mixes two words so that every bit of either reaches the top bits of the result. */
export function hash(a: number, b: number): number {
  const product = Math.imul(a ^ Math.imul(b, 0x85ebca6b), 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x2c1b3c6d);
}
