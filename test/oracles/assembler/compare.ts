import { expect } from 'vitest';
import { assemble } from '../../../server/src/assembler/assemble';
import type { Program } from '../../../server/src/program/program';
import { formatProblem } from '../../../server/src/base/problem';
import type { Workshop } from '../toolchain';

const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

export function assembleAsGnu(source: string, march: string): Program {
  const { program, problems } = assemble([{ path: 'program.s', text: source }], { march, dialect: 'gnu' });
  expect(problems.filter(({ severity }) => severity === 'error').map(formatProblem)).toEqual([]);
  return program;
}

/** The sections that GNU as and ld would load. Blank ones have no bytes. */
export function linkedSections(shop: Workshop, source: string, march: string, linkerFlags: string[]) {
  const elf = shop.link(source, march, ['-Ttext=0x10000', ...linkerFlags]);
  const headers = shop
    .gnu('objdump', '-hw', elf)
    .matchAll(/^ *\d+ (\S+) +(\w+) +(\w+) +\w+ +(\w+) .*ALLOC(.*)/gm);
  const file = shop.read('program.elf');
  return [...headers].map(([, name, ...fields]) => {
    const [size, address, offset] = fields.map((field) => parseInt(field, 16));
    return {
      name,
      address,
      size,
      bytes: fields[3].includes('LOAD') ? file.subarray(offset, offset + size) : undefined,
    };
  });
}

/** Expects each section that GNU as and ld would load to have the same address and bytes in Hunch. */
export function expectSameAsGnu(shop: Workshop, source: string, march: string, linkerFlags: string[] = []) {
  const theirs = linkedSections(shop, source, march, linkerFlags);
  const program = assembleAsGnu(source, march);
  for (const { name, address, size, bytes } of theirs.filter((section) => section.size > 0)) {
    const section = program.sections.find((candidate) => candidate.name === name);
    const ours = new Uint8Array(section?.size ?? 0);
    ours.set(section?.bytes ?? []);
    const differs = bytes?.findIndex((byte, i) => byte !== ours[i]) ?? -1;
    if (differs >= 0 && section?.address === address) {
      const row = program.lines.at(address + differs);
      const from = (row?.address ?? address + differs) - address;
      const where = row ? `line ${row.line}: ${source.split('\n')[row.line - 1]}` : `${name}+${from}`;
      expect(hexOf(ours.subarray(from, from + 12)), where).toBe(hexOf(bytes!.subarray(from, from + 12)));
    }
    expect({ name, address: section?.address, differs }).toEqual({ name, address, differs: -1 });
    // ld pads the last blank section to a whole word.
    if (bytes) expect(section?.size, name).toBe(size);
  }
  expect(theirs.map(({ name }) => name)).toEqual(
    expect.arrayContaining(program.sections.map(({ name }) => name)),
  );
  return program;
}

/** A small seeded generator, since the oracles want many cases in one file rather than shrinking. */
export function randomSource(seed: number) {
  const next = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  const between = (min: number, max: number) => min + Math.floor(next() * (max - min + 1));
  const pick = <T>(items: readonly T[]) => items[between(0, items.length - 1)];
  return { between, pick };
}

export type Random = ReturnType<typeof randomSource>;
