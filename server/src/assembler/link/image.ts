import { hex } from '../../base/numbers';
import { Abort, Mistake } from '../mistake';
import type { Pass } from '../pass';
import type { Section as ProgramSection } from '../../program/program';
import { addressOf, type Fragment, type Late, type Section } from '../sections/section';
import type { Site } from '../source/line';
import type { PlacedGroup } from './layout';
import type { Resolver } from './resolver';

/** Writes the final bytes of the groups that are not empty. The text is kept even if it is. */
export function writeSections(
  pass: Pass,
  groups: readonly PlacedGroup[],
  resolver: Resolver,
): ProgramSection[] {
  const filled = groups.filter(({ address, end }) => end > address).sort((a, b) => a.address - b.address);
  checkPlaces(pass, filled);
  const kept = filled.length > 0 ? filled : groups.filter(({ name }) => name === '.text').slice(0, 1);
  const sections = kept.map(({ name, address, end, members }) => ({
    name,
    address,
    size: end - address,
    bytes: new Uint8Array(members.reduce((most, member) => Math.max(most, contentEnd(member) - address), 0)),
    writable: members.some(({ kind }) => kind.writable),
    executable: name === '.text' || members.some(({ kind }) => kind.executable),
  }));

  const writeLate = (late: Late, { bytes, address }: ProgramSection, at: number, size: number): void =>
    pass.reporter.attempt(() =>
      late.write?.(bytes.subarray(at - address, at - address + size), at, resolver),
    );
  const parts = kept.flatMap(({ members }, i) => members.map((member) => [member, sections[i]] as const));
  for (const [{ buffer, fragments }, section] of parts) {
    for (const { address, start, length, tail, tailSize } of fragments) {
      if (length > 0) section.bytes.set(buffer.subarray(start, start + length), address - section.address);
      if (tail) writeLate(tail, section, address + length, tailSize);
    }
  }
  for (const last of [false, true]) {
    for (const [{ patches }, section] of parts) {
      for (const patch of patches)
        if (patch.last === last) writeLate(patch, section, addressOf(patch), patch.size);
    }
  }
  return sections;
}

/** What follows this address is all zeros, which take no memory. */
function contentEnd({ fragments }: Section): number {
  const last = fragments.findLast(({ length, tail }) => length > 0 || tail?.write);
  return last ? last.address + last.length + (last.tail?.write ? last.tailSize : 0) : -Infinity;
}

function checkPlaces(pass: Pass, groups: readonly PlacedGroup[]): void {
  const top = pass.xlen === 32 ? 2 ** 32 : Number.MAX_SAFE_INTEGER;
  groups.forEach((group, i) => {
    const { name, address, end } = group;
    const site = largestPiece(group);
    pass.budget.bytes.spend(end - address, site);
    if (end > top) throw new Abort(`${name} would end at ${hex(end)}, beyond the last address`, site);
    const before: PlacedGroup | undefined = groups[i - 1];
    if (before && before.end > address) {
      const message = `${name} at ${hex(address)} overlaps ${before.name}, which runs from ${hex(before.address)} to ${hex(before.end)}`;
      pass.reporter.error(new Mistake(message, group.members[0].site ?? before.members[0].site ?? site));
    }
  });
}

function largestPiece({ members }: PlacedGroup): Site | undefined {
  const larger = (a: Fragment, b: Fragment): Fragment => (b.tailSize > a.tailSize ? b : a);
  return members.map(({ fragments }) => fragments.reduce(larger)).reduce(larger).tail?.site;
}
