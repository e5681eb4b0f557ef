import { findSymbol, type Program } from '../../program/program';
import { contains, type Range, rangeOf } from '../../base/extent';
import { alignUp, MEBIBYTE } from '../../base/numbers';

/** Where a program finds its stack, heap and other memory. */
export interface Layout {
  readonly sp: number;
  readonly gp: number;
  /** Where the break starts, and how far it may move. */
  readonly heap: Range;
  /** Where `mmap` takes its pages from. */
  readonly mappings: Range;
  /** Memory that is there from the start, besides the sections. */
  readonly ram: readonly Range[];
  /** As in `Environment`. */
  readonly alignment: number;
  /** Whether it has the devices of qemu's `virt` board. */
  readonly bareMetal: boolean;
}

export const PAGE = 4096;
const EVERYWHERE: Range = { start: -Infinity, end: Infinity };
const MAPPINGS: Range = { start: 0x4000_0000, end: 0x7f00_0000 };
const LINUX_STACK: Range = { start: 0x7fff_f000 - 8 * MEBIBYTE, end: 0x7fff_f000 };
/** Data, heap and stack; then the registers of RARS's tools, which on RV64 are also sign-extended. */
const RARS_RAM: readonly Range[] = [
  { start: 0x1000_0000, end: 0x8000_0000 },
  { start: 0xffff_0000, end: 2 ** 32 },
  { start: -0x1_0000, end: 0 },
];
const VIRT_RAM: Range = { start: 0x8000_0000, end: 0x8000_0000 + 256 * MEBIBYTE };

export function layoutOf(program: Program): Layout {
  const course = (sp: number, gp: number, heap: number): Layout => ({
    ...dynamicMemory(program, heap, 8),
    sp,
    gp,
    ram: [EVERYWHERE],
    alignment: 1,
    bareMetal: false,
  });
  switch (program.dialect) {
    case 'rars': {
      const layout = course(0x7fff_effc, 0x1000_8000, 0x1004_0000);
      if (!program.dialectCertain) return layout;
      // RARS moves a double word as two words, and its sp starts on an odd one.
      return { ...layout, ram: RARS_RAM, alignment: 4 };
    }
    case 'venus':
      return course(0x7fff_fff0, 0x1000_0000, 0x1000_8000);
    case 'ripes':
      return course(0x7fff_fff0, 0x1000_0000, 0x1200_0000);
    case 'qtrvsim':
      return course(0xbfff_ff00, 0, 0x1000_0000);
    case 'gnu':
      return gnuLayout(program);
  }
}

function gnuLayout(program: Program): Layout {
  const { sections, symbols, entry } = program;
  // Linkers put a Linux program just above 0x10000.
  const linkedForBoard = sections.every(({ address }) => address < 0x1_0000 || address >= 0x2_0000);
  const bareMetal = linkedForBoard || findSymbol(program, 'tohost') !== undefined || !makesCalls(program);
  // An ELF file does not say how much RAM its board has, and a stack often lies far from any section.
  const stacks = symbols.filter(({ name, value }) => /^_*e?stack(_?(top|end))?$/i.test(name) && value > PAGE);
  const anchors = [entry, ...sections.map(({ address }) => address), ...stacks.map(({ value }) => value - 1)];
  return {
    ...dynamicMemory(program, 0, PAGE),
    sp: LINUX_STACK.end,
    gp: program.entryReturns ? (findSymbol(program, '__global_pointer$')?.value ?? 0) : 0,
    ram: [LINUX_STACK, ...(bareMetal ? [VIRT_RAM] : []), ...(linkedForBoard ? anchors.map(ramAround) : [])],
    alignment: 1,
    bareMetal,
  };
}

function ramAround(address: number): Range {
  const start = Math.floor(address / (16 * MEBIBYTE)) * 16 * MEBIBYTE;
  return { start: start === 0 && address >= PAGE ? PAGE : start, end: start + 128 * MEBIBYTE };
}

/** The heap starts at `lowest`, or above the sections there. */
function dynamicMemory(
  { sections }: Program,
  lowest: number,
  unit: number,
): Pick<Layout, 'heap' | 'mappings'> {
  const ends = sections.map((section) => rangeOf(section).end);
  const below = ends.filter((end) => end < MAPPINGS.end);
  const start = alignUp(
    (below.length > 0 ? below : ends).reduce((a, b) => Math.max(a, b), lowest),
    unit,
  );
  const end = start < MAPPINGS.start ? MAPPINGS.start : alignUp(start, PAGE) + 256 * MEBIBYTE;
  return {
    heap: { start, end },
    mappings: { ...MAPPINGS, start: contains(MAPPINGS, end) ? end : MAPPINGS.start },
  };
}

/** Whether the bytes of `ecall` occur in the code. */
function makesCalls({ sections }: Program): boolean {
  return sections.some(
    ({ executable, bytes }) =>
      executable &&
      bytes.some((byte, i) => byte === 0x73 && (bytes[i + 1] | bytes[i + 2] | bytes[i + 3]) === 0),
  );
}
