import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeInstruction } from '../../../server/src/machine/describe';
import { Kind, SiteFlag } from '../../../server/src/machine/sites';
import { Flow, scan } from '../../../server/src/pipelines/cva6/instruction-scan';

const PC = 0x400000;

test('the scan finds the targets and calls that the instruction table does', () => {
  const fullSize = fc
    .tuple(fc.integer(), fc.constantFrom(0x63, 0x6f))
    .map(([high, opcode]) => (high << 15) | ((high >> 9) & 0xf80) | opcode);
  const compressed = fc
    .tuple(fc.nat(0x7ff), fc.constantFrom(1, 5, 6, 7))
    .map(([middle, funct]) => (funct << 13) | (middle << 2) | 1);
  fc.assert(
    fc.property(fc.oneof(fullSize, compressed), fc.constantFrom(32, 64), (bits, xlen) => {
      const scanned = { bits, flow: Flow.None, call: false, offset: 0 };
      scan(scanned, xlen);
      const { kind, flags, target } = describeInstruction(bits, PC, xlen);
      if (kind === Kind.None) return void expect(scanned.flow).toBe(Flow.None);
      expect(scanned).toMatchObject({
        flow: kind === Kind.Conditional ? Flow.Branch : Flow.Jump,
        call: (flags & SiteFlag.Push) !== 0,
        offset: target - PC,
      });
    }),
    { seed: 1, numRuns: 1000 },
  );
});
