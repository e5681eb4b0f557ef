import { binary, counted, hex } from '../../base/numbers';
import { computed, hash, lowMask } from '../parts/indexing';
import type { Look } from '../parts/looks';
import type { InFlight } from '../parts/part';
import type { Parts } from '../parts/parts';
import type { Ram } from '../parts/ram';
import type { Signal, Signals } from './signals';

export const WEIGHT_BITS = 6;
const TOP = (1 << WEIGHT_BITS) - 1;

/** So many low bits of a signal. */
export type Input = readonly [signal: Signal, bits: number];

export interface WeightShape {
  readonly name: string;
  /** Absent if the inputs alone are the index, so that all branches learn together. Else the address is hashed in. */
  readonly entries?: number;
  readonly inputs: readonly [Input] | readonly [Input, Input];
}

/** An entry's vote is odd, so that the two sides are alike: from -63, not taken, to 63, taken. */
export function voteOf(entry: number): number {
  return 2 * entry - TOP;
}

const VOTES: Look = {
  kind: 'entries',
  bits: WEIGHT_BITS,
  columns: ['vote'],
  cells: (entry) => [String(voteOf(entry))],
  heat: (entry) => voteOf(entry) / TOP,
  value: voteOf,
  state: (entry) => `${Math.abs(voteOf(entry))} for ${voteOf(entry) < 0 ? 'not ' : ''}taken`,
};

/**
 * One table of the statistical corrector: votes, picked by the address and one or two signals. `salt` differs
 * from table to table, so that branches which collide in one do not in the next.
 */
export function weightTable(shape: WeightShape, salt: number, signals: Signals, parts: Parts): Ram {
  const inputs = shape.inputs.map(([name, bits]) => ({ signal: signals.all[name], bits }));
  const [low, high = { ...low, bits: 0 }] = inputs;
  const [lowOnes, highOnes] = [lowMask(low.bits), lowMask(high.bits)];
  const hashed = shape.entries !== undefined;
  const entries = shape.entries ?? 1 << (low.bits + high.bits);
  const index = (): number => {
    const context = (low.signal.value & lowOnes) | ((high.signal.value & highOnes) << low.bits);
    return hashed ? hash((signals.address + salt) | 0, context) >>> (Math.clz32(entries) + 1) : context;
  };
  const formula = ({ pc }: InFlight): string => {
    const key = inputs
      .map(({ signal, bits }) => `${signal.words} 0b${binary(signal.value, bits)}`)
      .join(', ');
    return hashed ? `hash(${hex(pc)} >> ${parts.context.shift}, ${key})` : key;
  };
  const words = inputs.map(({ signal, bits }) => `${counted(bits, 'bit')} of ${signal.words}`);
  const description = `The corrector's votes, picked by ${hashed ? 'the address and ' : ''}${words.join(' and ')}`;
  const ram = { description, entries, bits: WEIGHT_BITS, init: (TOP + 1) / 2, look: VOTES, shared: true };
  return parts.table(shape.name, ram, computed(index, formula));
}
