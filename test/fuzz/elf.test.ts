import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../server/src/analysis/session';
import { InputError } from '../../server/src/base/problem';
import { readElf } from '../../server/src/formats/elf/read';
import { damaged, fuzz } from '../support/fuzz';
import { prepareSource } from '../support/run';

/** DWARF 4, compressed DWARF 5 and plain DWARF 5, which make up a third of each file. */
const samples = ['count32', 'count64', 'count64-clang'].map((name) =>
  readFileSync(join(import.meta.dirname, `../formats/fixtures/${name}.elf`)),
);

test('a damaged ELF file gives a sound program or an InputError', () =>
  fuzz(
    damaged(...samples),
    (bytes) => {
      try {
        const { sections, sourceLines } = readElf(bytes, 'fuzz.elf').program;
        expect(sections.every(({ bytes, size }) => bytes.length <= size)).toBe(true);
        expect(sourceLines.rows.every(({ line, size }) => line > 0 && size > 0)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
    1000,
  ));

test('a damaged ELF file that loads also runs, within its budget', () =>
  fuzz(
    damaged(...samples),
    (bytes) => {
      const { job } = prepareSource(bytes, { maxInstructions: 500 });
      if (job) expect(analyze(job).instructions).toBeLessThanOrEqual(500);
    },
    100,
  ));
