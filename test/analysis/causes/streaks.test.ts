import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewsOf } from '../../../server/src/analysis/views/branch';
import { branchesOf, reportOf } from '../../../server/src/analysis/report/reporting';
import { findCauses } from '../../../server/src/analysis/causes/finder';
import { Simulation } from '../../../server/src/analysis/run/simulation';
import { longPrograms } from '../../pipelines/programs';
import { jobOf, type Setup } from '../../support/run';

const setups = fc.record({
  predictor: fc.constantFrom(
    'bimodal(entries=4)',
    'gshare(entries=16,history=6)',
    'gshare(entries=64,history=3,newest=high,align=high,bits=3,init=3)',
    'gselect(entries=16,history=2)',
    'local(histories=2)',
    'btfn',
  ),
  btb: fc.constantFrom('btb', 'none', 'perfect', 'btb(entries=4,ways=2)', 'btb(entries=4,ways=2,tag=1)'),
  ras: fc.constantFrom('ras', 'none', 'ras(depth=1)'),
});

/** A listener must hear of each transfer as it happens, so with one no streaks are made. */
function outcomeOf(source: string, setup: Setup, listens: boolean) {
  const simulation = new Simulation(jobOf(source, { dialect: 'gnu', ...setup }), { observer: findCauses });
  if (listens) simulation.listener.transfer = () => {};
  simulation.advance(1_000_000);
  simulation.finish();
  const { pipeline } = simulation.probe;
  return {
    report: reportOf(simulation),
    details: viewsOf(simulation, branchesOf(simulation)),
    tables: pipeline.tables.map((table) =>
      Array.from({ length: Math.min(table.size, 64) }, (_, i) => [table.row(i), table.users(i)]),
    ),
  };
}

test('transfers taken in streaks get the same counts, causes and tables as one by one', () => {
  fc.assert(
    fc.property(longPrograms, setups, (source, setup) => {
      expect(outcomeOf(source, setup, false)).toEqual(outcomeOf(source, setup, true));
    }),
    { seed: 1, numRuns: 40 },
  );
});
