import { binary, counted } from '../../base/numbers';
import { hash, lowMask } from '../parts/indexing';
import { Users } from '../parts/users';
import type { EntryRead, Table } from '../predictor';
import { stepped } from './arithmetic';
import { type Signal, SIGNAL_WORDS } from './signals';

const WEIGHT_BITS = 6;
const LIMIT = 1 << (WEIGHT_BITS - 1);

/** So many low bits of a signal. */
export type Input = readonly [signal: Signal, bits: number];

export interface WeightShape {
  readonly name: string;
  /** Absent if the inputs alone are the index, so that all branches learn together. Else the address is hashed in. */
  readonly entries?: number;
  readonly inputs: readonly [Input] | readonly [Input, Input];
}

/** One table of the statistical corrector: signed votes, picked by the address and one or two signals. */
export class Weights implements Table {
  readonly name: string;
  readonly description: string;
  readonly kind = 'entries';
  readonly columns = ['vote'];
  readonly bits = WEIGHT_BITS;
  readonly size: number;
  readonly storageBits: number;
  private readonly values: Int8Array;
  private readonly writers: Users;
  private readonly hashed: boolean;
  private readonly indexShift: number;
  private readonly low: Signal;
  private readonly lowBits: number;
  private readonly lowMask: number;
  private readonly high: Signal;
  private readonly highMask: number;

  /** `salt` differs from table to table, so that branches which collide in one do not in the next. */
  constructor(
    private readonly shape: WeightShape,
    private readonly salt: number,
    suffix: string,
  ) {
    const [[low, lowBits], [high, highBits] = [low, 0]] = shape.inputs;
    this.name = shape.name + suffix;
    this.hashed = shape.entries !== undefined;
    this.size = shape.entries ?? 1 << (lowBits + highBits);
    this.storageBits = this.size * WEIGHT_BITS;
    this.values = new Int8Array(this.size);
    this.writers = new Users(this.size);
    this.indexShift = 32 - Math.log2(this.size);
    [this.low, this.lowBits, this.lowMask] = [low, lowBits, lowMask(lowBits)];
    [this.high, this.highMask] = [high, lowMask(highBits)];
    const inputs = shape.inputs.map(([signal, bits]) => `${counted(bits, 'bit')} of ${SIGNAL_WORDS[signal]}`);
    this.description = `The corrector's votes, picked by ${[...(this.hashed ? ['the address'] : []), ...inputs].join(' and ')}`;
  }

  /** `address` is the branch's hashed address. */
  index(address: number, signals: Int32Array): number {
    const context =
      (signals[this.low] & this.lowMask) | ((signals[this.high] & this.highMask) << this.lowBits);
    return this.hashed ? hash((address + this.salt) | 0, context) >>> this.indexShift : context;
  }

  /** Odd, so that the two sides are alike: from -63, not taken, to 63, taken. */
  vote(index: number): number {
    return 2 * this.values[index] + 1;
  }

  train(index: number, pc: number, taken: boolean): void {
    this.values[index] = stepped(this.values[index], taken, LIMIT);
    this.writers.note(index, pc);
  }

  /** `address` is in words: "0x10008 >> 2". */
  read(index: number, address: string, signals: Int32Array): EntryRead {
    const inputs = this.shape.inputs
      .map(([signal, bits]) => `${SIGNAL_WORDS[signal]} 0b${binary(signals[signal], bits)}`)
      .join(', ');
    const arithmetic = `${this.hashed ? `hash(${address}, ${inputs})` : inputs} = ${index}`;
    const vote = this.vote(index);
    return {
      table: this.name,
      index,
      arithmetic,
      state: `${Math.abs(vote)} for ${vote < 0 ? 'not ' : ''}taken`,
    };
  }

  row(index: number): string[] {
    return [String(this.vote(index))];
  }

  value(index: number): number {
    return this.vote(index);
  }

  heat(index: number): number {
    return this.vote(index) / (2 * LIMIT - 1);
  }

  users(index: number): number[] {
    return this.writers.of(index);
  }

  isUsed(index: number): boolean {
    return this.writers.isUsed(index);
  }
}
