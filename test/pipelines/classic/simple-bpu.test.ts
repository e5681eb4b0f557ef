import { expect, test } from 'vitest';
import { Kind } from '../../../server/src/machine/sites';
import { BranchUnit } from '../../../server/src/pipelines/classic/branch-unit';
import { resolveModel } from '../../../server/src/pipelines/model';
import { Transfer } from '../../../server/src/pipelines/pipeline';
import { EXIT } from '../../support/programs';
import { branchOn } from '../../support/run';
import { csvRows, record } from '../support';

// The fixture holds a Verilog unit's inputs and outputs under Icarus Verilog, a row for each clock cycle.
test('every clock cycle of the Verilog unit is reproduced', () => {
  const rows = csvRows(new URL('fixtures/simple-bpu.csv.gz', import.meta.url)).map((row) => row.map(Number));
  const unit = new BranchUnit(resolveModel({ preset: 'simple-bpu' }), { shift: 2 });
  const lookUp = (fields: Partial<Transfer>, cycle: number) => {
    const transfer = Object.assign(new Transfer(), { kind: Kind.Conditional }, fields);
    unit.predict(transfer, transfer.pc + 4, 0, cycle);
    return transfer;
  };
  const outputs = rows.map(([pc, update, updatePc, taken, target], cycle) => {
    const cycles = { fetch: cycle, executed: cycle, retired: cycle };
    if (update) unit.learn(lookUp({ pc: updatePc, taken: taken === 1, target }, cycle), cycles);
    const { predictedTaken, btbTarget } = lookUp({ pc }, cycle);
    return [Number(predictedTaken), btbTarget];
  });
  expect(rows.length).toBe(1500);
  expect(outputs).toEqual(rows.map((row) => row.slice(5)));
});

test('a jump waits for its counter like a branch, and decode never helps', () => {
  const source = `_start: li t0, 10\n loop: j 1f\n nop\n 1: nop\n addi t0, t0, -1\n bnez t0, loop\n ${EXIT}`;
  const { report } = record(source, { preset: 'simple-bpu' });
  expect(branchOn(report, 2)).toMatchObject({ mispredicts: 2, redirects: 0, directionMisses: 0 });
  expect(report.cycles).toBe(43 + 3 + 2 + 3);
});

test('the bypass hands a branch its own outcome of two cycles before', () => {
  const secondLookup = (pipeline: string) => {
    const unit = new BranchUnit(resolveModel({ preset: 'simple-bpu', pipeline }), { shift: 2 });
    const branch = Object.assign(new Transfer(), {
      pc: 0x100,
      kind: Kind.Conditional,
      taken: true,
      target: 0xfc,
    });
    unit.judge(branch, 4, 0, { fetch: 1, executed: 3, retired: 4 });
    unit.judge(branch, 4, 0, { fetch: 3, executed: 5, retired: 6 });
    return [branch.predictedTaken, branch.btbTarget];
  };
  expect(secondLookup('classic4')).toEqual([true, 0xfc]);
  expect(secondLookup('classic4(bypass=false)')).toEqual([false, 0]);
});
