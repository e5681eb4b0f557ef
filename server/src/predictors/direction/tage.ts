import { integer, size } from '../../spec/options';
import { definePredictor } from '../define';
import { SHIFT } from '../parts/common-options';
import { TageCore } from '../tage/core';
import { geometricLengths } from '../tage/history';

const MAX_HISTORY = 4096;

export const tage = definePredictor({
  name: 'tage',
  doc: 'Tagged tables with ever longer global histories; the longest that matches decides',
  options: {
    tables: integer(7, 1, 20, 'Tagged tables'),
    entries: size(512, 1, 65_536, 'Entries in each tagged table'),
    history: integer(128, 1, MAX_HISTORY, 'Bits of global history for the last table'),
    shortest: integer(4, 1, MAX_HISTORY, 'Bits of global history for the first table'),
    tag: integer(10, 2, 16, 'Bits in each tag'),
    base: size(4096, 1, 1 << 20, 'Two-bit counters in the base table'),
    path: integer(8, 0, 16, 'Recent branches whose addresses join the history'),
    shift: SHIFT,
  },
  traits: { relativeCost: 10 },
  check({ tables, history, shortest }) {
    const least = tables === 1 ? 1 : shortest + tables - 1;
    return (
      history < least &&
      `history must be at least ${least} with tables=${tables} and shortest=${shortest}, not ${history}`
    );
  },
  build({ tables, entries, history, shortest, tag, base, path }, parts) {
    const lengths = geometricLengths(tables, shortest, history);
    const pools = lengths.map((_, i) => ({ name: `T${i + 1}`, tables: 1, entries, tagBits: tag }));
    return parts.add(
      new TageCore({ base, lengths, path, pools, ways: 1, usefulBits: 2, allocations: 1 }, parts),
    );
  },
});
