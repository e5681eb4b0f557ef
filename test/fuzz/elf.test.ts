import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../server/src/base/problem';
import { readElf } from '../../server/src/formats/elf/read';
import { damaged, fuzz } from '../support/fuzz';

const samples = [32, 64].map((xlen) =>
  readFileSync(join(import.meta.dirname, `../formats/fixtures/count${xlen}.elf`)),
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
    1500,
  ));
