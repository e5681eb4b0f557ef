import type { Xlen } from '../../isa/operands';
import { type Dialect, TLS_BASE } from '../../program/program';
import type { AssembleOptions } from '../assembly';
import { padding, type Section } from '../sections/section';
import { type Group, groupSections } from './groups';

export interface PlacedGroup extends Group {
  readonly address: number;
  readonly end: number;
}

export interface Layout {
  readonly textBase: number;
  readonly groups: readonly PlacedGroup[];
  /** The values of the linker's own symbols. */
  readonly marks: ReadonlyMap<string, number>;
}

/** Data without an address of its own goes on the page after the text. */
const MEMORY_MAPS: Readonly<Record<Dialect, { text: number; data?: number; bss?: number }>> = {
  gnu: { text: 0x10000 },
  rars: { text: 0x400000, data: 0x10010000 },
  venus: { text: 0, data: 0x10000000 },
  ripes: { text: 0, data: 0x10000000, bss: 0x11000000 },
  qtrvsim: { text: 0x200 },
};

const PAGE = 0x1000;
const GP_REACH = 0x800;
/** Keeps the stubs apart from the code, so that running off its end does not run into one. */
const STUB_GAP = 16;

type Mark = readonly [names: string, value: (at: (group: string) => PlacedGroup, end: number) => number];

const MARKS: readonly Mark[] = [
  ['__executable_start', (at) => at('.init').address],
  ['__etext _etext etext', (at) => at('.fini').end],
  [`${TLS_BASE} __tdata_start`, (at) => at('.tdata').address],
  ...['preinit_array', 'init_array', 'fini_array'].flatMap((name): Mark[] => [
    [`__${name}_start`, (at) => at(`.${name}`).address],
    [`__${name}_end`, (at) => at(`.${name}`).end],
  ]),
  ['__DATA_BEGIN__', (at) => at('.data').address],
  ['__SDATA_BEGIN__', (at) => at('.sdata').address],
  ['_edata edata __bss_start', (at) => at('.sdata').end],
  ['_end end __BSS_END__', (_at, end) => end],
  [
    '__global_pointer$',
    (at, end) =>
      Math.min(at('.sdata').address + GP_REACH, Math.max(at('.data').address + GP_REACH, end - GP_REACH)),
  ],
];

export const PROVIDED_NAMES: ReadonlySet<string> = new Set(MARKS.flatMap(([names]) => names.split(' ')));

/** Gives each section its address. */
export function layOut(
  sections: readonly Section[],
  stubs: Section,
  dialect: Dialect,
  xlen: Xlen,
  { textBase = MEMORY_MAPS[dialect].text, dataBase }: AssembleOptions,
): Layout {
  const map = MEMORY_MAPS[dialect];
  const groups = groupSections(sections.filter(({ fixedAddress }) => fixedAddress === undefined));
  const inRegions = (...regions: Group['region'][]): Group[] =>
    groups.filter(({ region }) => regions.includes(region));

  // The course simulators have nothing but code in their text.
  const constants = inRegions('read-only');
  const code = placeAll([...inRegions('text'), ...(map.data === undefined ? constants : [])], textBase, true);
  if (stubs.size > 0)
    code.push(place({ name: stubs.name, region: 'text', members: [stubs] }, lastEnd(code) + STUB_GAP));

  const placeData = (start: number): PlacedGroup[] => {
    if (map.data !== undefined) {
      const data = placeAll(
        [...inRegions('data'), ...constants, ...inRegions('start-up data')],
        dataBase ?? map.data,
      );
      return [...data, ...placeAll(inRegions('bss'), Math.max(map.bss ?? 0, lastEnd(data)))];
    }
    const startUp = placeAll(inRegions('start-up data'), start);
    return [
      ...startUp,
      ...placeAll(inRegions('data', 'bss'), dataBase ?? lastEnd(startUp), dataBase !== undefined),
    ];
  };
  const nextPage = lastEnd(code) + padding(lastEnd(code), PAGE);
  const offset = lastEnd(code) % PAGE;
  const endOfData = (placed: PlacedGroup[]): number => lastEnd(placed) + padding(lastEnd(placed), xlen / 8);
  let data = placeData(nextPage + offset);
  if (savesAPage(nextPage + offset, endOfData(data))) data = placeData(nextPage);

  const placed = [...code, ...data];
  const byName = new Map(placed.map((group) => [group.name, group]));
  const marks = new Map<string, number>();
  for (const [names, value] of MARKS) {
    const address = value((group) => byName.get(group)!, endOfData(data));
    for (const name of names.split(' ')) marks.set(name, address);
  }
  for (const section of sections) {
    const { name, fixedAddress } = section;
    if (fixedAddress !== undefined)
      placed.push(place({ name, region: 'data', members: [section] }, fixedAddress, true));
  }
  return { textBase, groups: placed, marks };
}

/** GNU ld keeps the data's offset within its page, unless starting on a page would make it span fewer. */
function savesAPage(start: number, end: number): boolean {
  const [head, tail] = [padding(start, PAGE), end % PAGE];
  return head > 0 && tail > 0 && end - tail > start && head + tail <= PAGE;
}

/** With `exactly`, the first group that has anything in it starts at `address` whatever its alignment. */
function placeAll(groups: readonly Group[], address: number, exactly = false): PlacedGroup[] {
  const start = address;
  return groups.map((group) => {
    const placed = place(group, address, exactly && address === start);
    address = placed.end;
    return placed;
  });
}

function place(group: Group, from: number, exactly = false): PlacedGroup {
  const isEmpty = group.members.every(({ size }) => size === 0);
  const alignment = group.members.reduce((most, section) => Math.max(most, section.alignment), 1);
  const address = exactly || isEmpty ? from : from + padding(from, alignment);
  let end = address;
  for (const section of group.members) {
    section.address = section.fixedAddress ?? (isEmpty ? end : end + padding(end, section.alignment));
    end = section.address + section.size;
  }
  return { ...group, address, end };
}

function lastEnd(groups: readonly PlacedGroup[]): number {
  return groups.at(-1)!.end;
}
