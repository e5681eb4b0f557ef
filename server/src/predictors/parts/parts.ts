import type { PredictorContext, PredictorModel } from '../model';
import type { Assembly } from './assembly';
import { Counters, type CounterShape, ramOfCounters } from './counters';
import { HistoryRegister, LocalHistories } from './histories';
import { byAddress, type Index, indexFor, type Wiring } from './indexing';
import { type Heading, headingOf, historyLook } from './looks';
import { type InFlight, Latch, type Part } from './part';
import { PrivateRam } from './private-ram';
import { Ram, type RamShape } from './ram';
import { WatchedRam } from './watched-ram';

/** Hands a predictor its parts. The context, and not the predictor, says whether they are plain, watched or private. */
export class Parts {
  readonly all: Part[] = [];

  constructor(readonly context: PredictorContext) {}

  /** A table of saturating counters. */
  counters(name: string, shape: CounterShape, wiring: Wiring | Index): Counters {
    const index = indexFor(wiring, shape.entries, this.context.shift);
    return new Counters(this.table(name, ramOfCounters(shape, index), index), shape);
  }

  /** A GHR of up to 32 bits. `newest` is the end at which outcomes enter. */
  globalHistory(bits: number, newest: 'low' | 'high' = 'low'): HistoryRegister {
    return this.add(new HistoryRegister(bits, newest === 'high'));
  }

  /** A BHT: histories of up to 32 bits, picked by address. */
  localHistories(name: string, entries: number, bits: number, shared = false): LocalHistories {
    const description = 'The latest outcomes of the branches that map to each entry, the newest last';
    const ram = this.table(name, { description, entries, bits, shared, look: historyLook(bits) }, byAddress);
    return this.add(new LocalHistories(ram));
  }

  /** A table of any numbers of up to 32 bits. */
  table(name: string, shape: RamShape, wiring: Wiring | Index): Ram {
    const { twin, unwatched, shift } = this.context;
    const Kind = twin && !shape.shared ? PrivateRam : twin || unwatched ? Ram : WatchedRam;
    return this.add(new Kind(this.heading(name), shape, indexFor(wiring, shape.entries, shift)));
  }

  register(bits: number, value = 0): { value: number } {
    return this.add({ storageBits: bits, value });
  }

  /** For what training needs of a prediction besides the entries that it read. */
  latch<T>(make: (branch: InFlight) => T): Latch<T> {
    return this.add(new Latch(make));
  }

  /** Another predictor. `name` ends the names of its tables. */
  predictor(model: PredictorModel, name: string): Assembly {
    const suffix = `${this.context.suffix ?? ''}_${name.replaceAll('-', '_')}`;
    return this.add(model.assemble({ ...this.context, suffix }));
  }

  /** A part of the predictor's own making. */
  add<P extends object>(part: P & Part): P {
    this.all.push(part);
    return part;
  }

  heading(name: string): Heading {
    return headingOf(name, this.context.suffix);
  }
}
