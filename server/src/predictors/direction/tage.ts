import { InputError } from '../../base/problem';
import type { PredictorContext, PredictorModel } from '../model';
import { integer, size } from '../../spec/options';
import { SHIFT, shifted } from '../parts/common-options';
import type { Explanation, Probe, Table } from '../predictor';
import { define } from '../../spec/spec';
import { TageCore } from '../tage/core';
import { geometricLengths } from '../tage/history';
import { TageReading } from '../tage/reading';
import type { TageShape } from '../tage/shape';
import { StagedPredictor } from '../tage/staged';

const MAX_HISTORY = 4096;

export const tage = define({
  name: 'tage',
  doc: 'Tagged tables with ever longer global histories; the longest that matches decides',
  options: {
    tables: integer(7, 1, 20, 'Tagged tables'),
    entries: size(512, 1, 65_536, 'Entries in each tagged table'),
    history: integer(128, 1, MAX_HISTORY, 'Bits of global history for the last table'),
    shortest: integer(4, 1, MAX_HISTORY, 'Bits of global history for the first table'),
    tag: integer(10, 2, 16, 'Bits in each tag'),
    base: size(4096, 1, 1 << 20, 'Two-bit counters in the base table'),
    path: integer(8, 0, 16, 'Recent branches whose addresses join the history'),
    shift: SHIFT,
  },
  build({ tables, entries, history, shortest, tag, base, path, shift }): PredictorModel {
    const least = tables === 1 ? 1 : shortest + tables - 1;
    if (history < least) {
      throw new InputError(
        `tage: history must be at least ${least} with tables=${tables} and shortest=${shortest}, not ${history}`,
      );
    }
    const shape: TageShape = {
      base,
      lengths: geometricLengths(tables, shortest, history),
      path,
      pools: Array.from({ length: tables }, (_, i) => ({
        name: `T${i + 1}`,
        tables: 1,
        entries,
        tagBits: tag,
      })),
      ways: 1,
      usefulBits: 2,
      allocations: 1,
    };
    return { create: (context) => new Tage(shape, shifted(context, shift)) };
  },
});

class Tage extends StagedPredictor<TageReading> {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits: number;
  private readonly core: TageCore;

  constructor(
    private readonly shape: TageShape,
    context: PredictorContext,
  ) {
    super();
    this.core = new TageCore(shape, context);
    this.storageBits = this.core.storageBits;
    this.tables = this.core.tables;
    this.historyBits = Math.max(...shape.lengths);
  }

  shift(pc: number, taken: boolean): void {
    this.core.shift(pc, taken);
  }

  protected newReading(): TageReading {
    return new TageReading(this.shape.lengths.length);
  }

  protected read(reading: TageReading): boolean {
    return this.core.read(reading);
  }

  protected learn(reading: TageReading, taken: boolean): void {
    this.core.learn(reading, taken, false);
  }

  protected describe(reading: TageReading): Explanation {
    return this.core.explain(reading);
  }

  protected examine(reading: TageReading, probe: Probe): void {
    this.core.probe(reading, probe);
  }
}
