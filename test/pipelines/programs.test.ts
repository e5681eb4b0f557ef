import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../server/src/isa/decode';
import type { Instruction } from '../../server/src/isa/instruction';
import { parseIsa } from '../../server/src/isa/isa-string';
import { INSTRUCTIONS } from '../../server/src/isa/table';
import { classOf, ISAS, programOf, programs, rowsOf, usesOf } from './programs';
import { record } from './support';

/** The rows of all that retired or trapped. */
function rowsRun(source: string): Instruction[] {
  const { completed, xlen } = record(source);
  return completed.flatMap(({ bits }) => decode(bits, xlen)?.row ?? []);
}

test('the random programs can run every row of the instruction table', () => {
  const run = ISAS.flatMap((march) => {
    const { xlen } = parseIsa(march);
    const uses = rowsOf(march).flatMap((row) => fc.sample(usesOf(row, xlen), { seed: 1, numRuns: 1 }));
    return rowsRun(programOf(march, uses.join('\n')));
  });
  const seen = new Set(run);
  expect(INSTRUCTIONS.filter((row) => !seen.has(row)).map(({ mnemonic }) => mnemonic)).toEqual([]);
});

test('as many of them as a property takes run every class of instruction, and every kind of transfer', () => {
  const sources = fc.sample(programs, { seed: 1, numRuns: 100 });
  expect(new Set(sources.flatMap(rowsRun).map(classOf))).toEqual(new Set(INSTRUCTIONS.map(classOf)));
  const kinds = sources.flatMap((source) => record(source).report.branches.map(({ kind }) => kind));
  expect(new Set(kinds)).toEqual(new Set(['conditional', 'jump', 'call', 'return', 'indirect']));
});
