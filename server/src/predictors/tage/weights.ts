import { binary, counted, hex } from '../../base/numbers';
import type { InFlight } from '../parts/in-flight';
import { hash, type Index, lowMask } from '../parts/indexing';
import type { Look } from '../parts/looks';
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
  const { name, inputs, entries = 2 ** inputs.reduce((sum, [, bits]) => sum + bits, 0) } = shape;
  const words = inputs.map(([signal, bits]) => `${counted(bits, 'bit')} of ${SIGNAL_WORDS[signal]}`);
  const description = `The corrector's votes, picked by ${shape.entries ? 'the address and ' : ''}${words.join(' and ')}`;
  const ram = { description, entries, bits: WEIGHT_BITS, init: (TOP + 1) / 2, look: VOTES, shared: true };
  return parts.table(name, ram, new SignalIndex(shape, salt, signals, parts.context.shift));
}

class SignalIndex implements Index {
  /** 0 if the address is not hashed in. */
  private readonly hashShift: number;
  private readonly low: Signal;
  private readonly lowBits: number;
  private readonly lowMask: number;
  private readonly high: Signal;
  private readonly highMask: number;

  constructor(
    private readonly shape: WeightShape,
    private readonly salt: number,
    private readonly signals: Signals,
    private readonly pcShift: number,
  ) {
    const [[low, lowBits], [high, highBits] = [low, 0]] = shape.inputs;
    this.hashShift = shape.entries ? Math.clz32(shape.entries) + 1 : 0;
    [this.low, this.lowBits, this.lowMask] = [low, lowBits, lowMask(lowBits)];
    [this.high, this.highMask] = [high, lowMask(highBits)];
  }

  of(): number {
    const { values, address } = this.signals;
    const context = (values[this.low] & this.lowMask) | ((values[this.high] & this.highMask) << this.lowBits);
    return this.hashShift === 0 ? context : hash((address + this.salt) | 0, context) >>> this.hashShift;
  }

  describe({ pc }: InFlight, index: number): { arithmetic: string } {
    const inputs = this.shape.inputs
      .map(([signal, bits]) => `${SIGNAL_WORDS[signal]} 0b${binary(this.signals.values[signal], bits)}`)
      .join(', ');
    return {
      arithmetic: `${this.hashShift ? `hash(${hex(pc)} >> ${this.pcShift}, ${inputs})` : inputs} = ${index}`,
    };
  }
}
