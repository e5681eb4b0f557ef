import { binary, counted, hex } from '../../base/numbers';
import { computed, hash, lowMask } from '../parts/indexing';
import type { Look } from '../parts/looks';
import type { InFlight } from '../parts/part';
import type { Parts } from '../parts/parts';
import type { Ram } from '../parts/ram';
import { type Signal, SIGNAL_WORDS, type Signals } from './signals';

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
  const { name, inputs } = shape;
  const [[low, lowBits], [high, highBits] = [low, 0]] = inputs;
  const [lowOnes, highOnes] = [lowMask(lowBits), lowMask(highBits)];
  const hashed = shape.entries !== undefined;
  const entries = shape.entries ?? 1 << (lowBits + highBits);
  const index = (): number => {
    const { values, address } = signals;
    const context = (values[low] & lowOnes) | ((values[high] & highOnes) << lowBits);
    return hashed ? hash((address + salt) | 0, context) >>> (Math.clz32(entries) + 1) : context;
  };
  const told = ([signal, bits]: Input): string =>
    `${SIGNAL_WORDS[signal]} 0b${binary(signals.values[signal], bits)}`;
  const formula = ({ pc }: InFlight): string => {
    const key = inputs.map(told).join(', ');
    return hashed ? `hash(${hex(pc)} >> ${parts.context.shift}, ${key})` : key;
  };
  const words = inputs.map(([signal, bits]) => `${counted(bits, 'bit')} of ${SIGNAL_WORDS[signal]}`);
  const description = `The corrector's votes, picked by ${hashed ? 'the address and ' : ''}${words.join(' and ')}`;
  const ram = { description, entries, bits: WEIGHT_BITS, init: (TOP + 1) / 2, look: VOTES, shared: true };
  return parts.table(name, ram, computed(index, formula));
}
