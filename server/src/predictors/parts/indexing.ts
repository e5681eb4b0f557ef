import { binary, hex } from '../../base/numbers';
import type { EntryRead } from '../predictor';
import type { InFlight } from './part';

/** Picks a branch's entry in a table. */
export interface Index {
  /** The history that goes into it, for the words of a hover. */
  readonly history?: History;
  of(branch: InFlight): number;
  /** How the `index` that `of` has just given was formed. */
  describe(branch: InFlight, index: number): Pick<EntryRead, 'arithmetic' | 'formula'>;
}

/** Outcomes that can go into an index. */
export interface History {
  readonly scope: 'local' | 'global';
  readonly bits: number;
  read(branch: InFlight): number;
  /** What `read` has just given. */
  held(branch: InFlight): number;
}

/** An index as data: how a history joins the address. `xor-high` puts it under the index's top bits. */
export interface Wiring {
  readonly mix: 'concat' | 'xor' | 'xor-high';
  readonly history?: History;
}

export const byAddress: Wiring = { mix: 'xor' };

/** The address above the history. */
export function concat(history: History): Wiring {
  return { mix: 'concat', history };
}

/** The address XOR the history, at one end of the index. */
export function xor(history: History, align: 'low' | 'high' = 'low'): Wiring {
  return { mix: align === 'high' ? 'xor-high' : 'xor', history };
}

/** An index that no wiring can express. `of` must stay within the table, and `words` say what it works out. */
export function computed(of: Index['of'], words: (branch: InFlight) => string): Index {
  return { of, describe: (branch, index) => ({ arithmetic: `${words(branch)} = ${index}` }) };
}

export function indexFor(wiring: Wiring | Index, entries: number, shift: number): Index {
  return 'mix' in wiring ? new Indexing(wiring, entries, shift) : wiring;
}

/** A wiring with one branch's numbers. */
export interface Formula extends Pick<Wiring, 'mix'> {
  readonly pc: number;
  readonly shift: number;
  readonly entries: number;
  readonly history?: Pick<History, 'scope' | 'bits'> & { readonly value: number };
}

/** Works out a wiring for a table of so many entries. */
export class Indexing implements Index {
  /** Absent if no history goes in, or a global one of no bits. */
  readonly history: History | undefined;
  readonly scale: number;
  readonly left: number;
  readonly right: number;
  readonly mask: number;

  constructor(
    private readonly wiring: Wiring,
    entries: number,
    readonly shift: number,
  ) {
    const { mix, history } = wiring;
    const bits = history?.bits ?? 0;
    const spare = mix === 'xor-high' ? Math.log2(entries) - bits : 0;
    this.history = bits > 0 || history?.scope === 'local' ? history : undefined;
    this.scale = mix === 'concat' ? (2 ** bits) | 0 : 1;
    this.left = Math.max(spare, 0) | 0;
    this.right = Math.max(-spare, 0) | 0;
    this.mask = (entries - 1) | 0;
  }

  of(branch: InFlight): number {
    return this.at(branch.pc, this.history?.read(branch) ?? 0);
  }

  at(pc: number, history: number): number {
    return (Math.imul(pc >>> this.shift, this.scale) ^ ((history << this.left) >>> this.right)) & this.mask;
  }

  describe(branch: InFlight, index: number): Pick<EntryRead, 'arithmetic' | 'formula'> {
    const { shift, left, right, history } = this;
    const formula = { mix: this.wiring.mix, pc: branch.pc, shift, entries: this.mask + 1 };
    if (!history?.bits) return { formula, arithmetic: addressArithmetic(branch.pc, shift, formula.entries) };
    const [{ scope, bits }, value] = [history, history.held(branch) >>> 0];
    const address = `(${hex(branch.pc)} >> ${shift})`;
    const digits = `0b${binary(value, bits)}`;
    const moved = left ? `(${digits} << ${left})` : right ? `(${digits} >> ${right})` : digits;
    const joined = formula.mix === 'concat' ? `${address} << ${bits} | ${digits}` : `${address} ^ ${moved}`;
    const arithmetic = `(${joined}) mod ${formula.entries} = ${index}`;
    return { formula: { ...formula, history: { scope, bits, value } }, arithmetic };
  }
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
