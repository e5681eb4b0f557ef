import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeSource, branchOn } from './support/run';

const FOLDER = join(__dirname, '..', 'examples');

// The claims end each file: "# Line 15: 25 of 50 mispredicted; 50 with predictor=bimodal(bits=1)".
test.each(readdirSync(FOLDER).filter((name) => name.endsWith('.s')))(
  '%s has the figures it claims',
  (name) => {
    const source = readFileSync(join(FOLDER, name), 'utf8');
    const report = analyzeSource(source);
    expect(report).toMatchObject({ stop: { reason: 'exit', exitCode: 0 }, diagnostics: [] });
    const claims = source.match(/^.*\d mispredicted.*/gm) ?? [];
    expect(claims).not.toEqual([]);
    for (const text of claims) {
      const line = Number(/\d+/.exec(text));
      const { mispredicts, executed } = branchOn(report, line);
      const others = [...text.matchAll(/ with (\w+)=([^;]+)/g)].map(
        ([change, key, value]) =>
          `; ${branchOn(analyzeSource(source, { [key]: value }), line).mispredicts}${change}`,
      );
      expect.soft(text).toBe(`# Line ${line}: ${mispredicts} of ${executed} mispredicted${others.join('')}`);
    }
  },
);
