import { bit } from '../../base/bit';
import { binary } from '../../base/numbers';
import type { Index } from './indexing';
import { counterLook, type Look, type Sides } from './looks';
import type { InFlight, Rule } from './part';
import type { Ram, RamShape } from './ram';

export interface CounterShape {
  readonly entries: number;
  readonly bits: number;
  readonly init: number;
  readonly description?: string;
  /** Where the counters choose something other than a direction. */
  readonly sides?: Sides;
  /** Each counter has a bit that says it has been written. Until then, backward branches are predicted taken. */
  readonly validBit?: boolean;
}

/** A table of saturating counters. It is a rule by itself: the counter that a branch reads predicts, and learns. */
export class Counters implements Rule {
  readonly bits: number;
  /** The valid bit, above the counter; or 0. */
  readonly valid: number;

  constructor(
    readonly ram: Ram,
    { bits, validBit = false }: CounterShape,
  ) {
    this.bits = bits | 0;
    this.valid = bit(validBit) << bits;
  }

  /** Reads the branch's counter, and returns whether it is in its upper half. */
  predict(branch: InFlight): boolean {
    return this.answer(this.ram.read(branch), branch.target < branch.pc);
  }

  /** What `predict` answered. */
  said(branch: InFlight): boolean {
    return this.answer(this.ram.held(branch), branch.target < branch.pc);
  }

  /** Moves the counter that `predict` read. */
  train(branch: InFlight, up: boolean): void {
    this.ram.write(branch, this.trained(this.ram.current(branch), up));
  }

  reason(branch: InFlight): string {
    if (this.valid & ~this.ram.held(branch)) {
      const rule = this.said(branch) ? 'a backward branch is predicted' : 'a forward branch is predicted not';
      return `its entry is not valid yet, so ${rule} taken`;
    }
    const { history } = this.ram.index;
    const [, words] = this.ram.shape.look.cells(this.ram.held(branch));
    const verdict = `${this.bits === 1 ? 'says' : 'is'} ${words}`;
    if (history?.scope !== 'local')
      return `its counter ${history ? 'for this global history ' : ''}${verdict}`;
    return `its counter for the local history ${binary(history.held(branch), history.bits)} ${verdict}`;
  }

  answer(entry: number, backward: boolean): boolean {
    return this.valid & ~entry ? backward : ((entry >> (this.bits - 1)) & 1) === 1;
  }

  trained(entry: number, up: boolean): number {
    return stepped(entry & ~this.valid, bit(up), this.bits) | this.valid;
  }
}

export function ramOfCounters(shape: CounterShape, { history }: Index): RamShape {
  const { entries, bits, init, sides, validBit = false } = shape;
  const by = `picked by address${history ? ` and ${history.scope} history` : ''}`;
  const { description = `Saturating counters${validBit ? ' with a valid bit' : ''}, ${by}` } = shape;
  const look = validBit ? withValidBit(counterLook(bits, sides)) : counterLook(bits, sides);
  return { description, entries, bits: bits + bit(validBit), init, look, warmUp: updatesToTurn(init, bits) };
}

function withValidBit(counter: Look): Look {
  const valid = 1 << counter.bits;
  return {
    ...counter,
    cells: (entry) => (entry & valid ? counter.cells(entry - valid) : [counter.cells(entry)[0], 'invalid']),
    heat: (entry) => (entry & valid ? counter.heat(entry - valid) : 0),
    value: (entry) => entry & ~valid,
    edited: (value) => Math.min(Math.max(value, 0), valid - 1) | valid,
  };
}

/** The fewest updates that take a counter to its other side. */
export function updatesToTurn(value: number, bits: number): number {
  const half = 1 << (bits - 1);
  return value < half ? half - value : value - half + 1;
}

/** A counter after an outcome, 1 or 0. */
export function stepped(value: number, outcome: number, bits: number): number {
  const moved = value + 2 * outcome - 1;
  // Undoes a step out of range by arithmetic: the host mispredicts the same branches as our user does.
  return moved - (moved >> bits);
}
