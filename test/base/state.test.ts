import { expect, test } from 'vitest';
import { saveState } from '../../server/src/base/state';

test('a big table costs only the pages that were written, and comes back whole', () => {
  const table = new Uint8Array(5_000_001).fill(1);
  table[70_000] = table[5_000_000] = 3;
  const before = Buffer.from(table);
  const saved = saveState({ table });
  table.fill(2, 60_000, 300_000);
  table[1_000_003] = table[5_000_000] = 0;
  saved.restore();
  expect(before.equals(table)).toBe(true);
  expect(saved.bytes).toBeLessThan(100_000);
});
