import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeSource } from '../support/run';
import cases from './fixtures/expected.json';

test.each(Object.entries(cases))('%s does what it does in its own simulator', (name, expected) => {
  const source = readFileSync(join(import.meta.dirname, 'fixtures', `${name}.s`));
  // Nothing in this one tells Ripes from RARS, and the two print hex differently.
  const dialect = name === 'ripes_bit_counts' ? expected.dialect : 'auto';
  const report = analyzeSource(source, { input: expected.stdin, dialect });
  const errors = report.diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ line }) => line)).toEqual(expected.errorLine === null ? [] : [expected.errorLine]);
  if (expected.errorLine !== null) return;
  expect(report).toMatchObject({
    stdout: expected.stdout,
    stop: { reason: 'exit', exitCode: expected.exitCode },
  });
  expect(report.program?.xlen).toBe(expected.xlen);
});
