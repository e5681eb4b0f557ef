import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../server/src/analysis/analyze';
import { damaged, fuzz } from '../support/fuzz';
import { prepareSource } from '../support/run';

/** DWARF 4, compressed DWARF 5 and plain DWARF 5, which make up a third of each file. */
const samples = ['count32', 'count64', 'count64-clang'].map((name) =>
  readFileSync(join(import.meta.dirname, `../formats/fixtures/${name}.elf`)),
);

test('a damaged ELF file gives an error, or a sound program that runs to some stop', () =>
  fuzz(
    damaged(...samples),
    (bytes) => {
      const { job, problems } = prepareSource(bytes, { maxInstructions: 500 });
      if (!job) return expect(problems.map(({ severity }) => severity)).toContain('error');
      const { sections, sourceLines } = job.program;
      expect(sections.every(({ bytes, size }) => bytes.length <= size)).toBe(true);
      expect(sourceLines.rows.every(({ line, size }) => line > 0 && size > 0)).toBe(true);
      expect(analyze(job).instructions).toBeLessThanOrEqual(500);
    },
    250,
  ));
