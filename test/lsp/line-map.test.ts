import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mapLines } from '../../server/src/lsp/text/line-map';

test('distinct lines are found again after any insertions and deletions', () => {
  const edits = fc.array(fc.record({ at: fc.nat(), insert: fc.boolean() }), { maxLength: 30 });
  fc.assert(
    fc.property(edits, fc.constantFrom('\n', '\r\n', '\r'), (steps, ending) => {
      const before = Array.from({ length: 40 }, (_, i) => `old${i}`);
      const after = [...before];
      steps.forEach(({ at, insert }, i) =>
        after.splice(at % after.length, insert ? 0 : 1, ...(insert ? [`new${i}`] : [])),
      );
      const map = mapLines(before.join(ending), after.join(ending));
      expect(before.map((_, i) => map(i) ?? -1)).toEqual(before.map((line) => after.indexOf(line)));
    }),
    { seed: 1 },
  );
});
