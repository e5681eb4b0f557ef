import fc from 'fast-check';

/**
 * Runs a seeded property for `runs` cases. With FUZZ_SECONDS set it runs for that long instead, and
 * FUZZ_SEED picks other cases: FUZZ_SECONDS=600 npx vitest run test/fuzz/assembler --testTimeout 0
 */
export async function fuzz<T>(inputs: fc.Arbitrary<T>, check: (input: T) => unknown, runs = 300) {
  const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
  const deadline = Date.now() + seconds * 1000;
  const property = fc.asyncProperty(inputs, async (input) => void (await check(input)));
  let seed = Number(process.env.FUZZ_SEED ?? 1);
  let cases = 0;
  do {
    await fc.assert(property, { seed: seed++, numRuns: runs });
    cases += runs;
  } while (Date.now() < deadline);
  if (seconds > 0) console.log(`${cases} cases`);
}

/** Damaged copies of good files: bytes changed, inserted, dropped or cut off. */
export function damaged(...samples: Uint8Array[]): fc.Arbitrary<Uint8Array> {
  const byte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.constantFrom(0, 0x7f, 0x80, 0xff));
  const edit = fc.record({
    kind: fc.constantFrom('set', 'set', 'set', 'set', 'set', 'insert', 'drop', 'cut'),
    at: fc.noBias(fc.nat()),
    byte,
  });
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 6 }))
    .map(([sample, edits]) => {
      const bytes = Array.from(sample);
      for (const { kind, at, byte } of edits) {
        const index = at % Math.max(bytes.length, 1);
        if (kind === 'set') bytes[index] = byte;
        else if (kind === 'insert') bytes.splice(index, 0, byte);
        else if (kind === 'drop') bytes.splice(index, 1);
        else bytes.length = index;
      }
      return Uint8Array.from(bytes);
    });
}
