import { groupBy } from '../../base/arrays';
import type { Section, SectionKind } from '../sections/section';

/** The files' sections that become one section of the program. */
export interface Group {
  readonly name: string;
  readonly members: Section[];
  readonly region: 'text' | 'read-only' | 'start-up data' | 'data' | 'bss';
}

type Rule = readonly [name: string, region: Group['region'], ...members: RegExp[]];

const family = (name: string): RegExp => new RegExp(`^\\.${name}(\\.|$)`);
/** These go in the order of their numbers. */
const [NUMBERED_INIT, NUMBERED_FINI] = [/^\.init_array\.\d+$/, /^\.fini_array\.\d+$/];
/** Holds the place of the sections that no other rule takes. */
const OTHERS = '';

/** The order of GNU ld's own script. Within a group, earlier patterns come first. */
const RULES: readonly Rule[] = [
  ['.init', 'text', /^\.init$/],
  [
    '.text',
    'text',
    ...['unlikely', 'exit', 'startup', 'hot'].map((part) => family(`text\\.${part}`)),
    family('text'),
  ],
  [OTHERS, 'text'],
  ['.fini', 'text', /^\.fini$/],
  ['.rodata', 'read-only', family('rodata')],
  [OTHERS, 'read-only'],
  ['.gcc_except_table', 'read-only', family('gcc_except_table')],
  ['.tdata', 'start-up data', family('tdata')],
  ['.tbss', 'start-up data', family('tbss')],
  ['.preinit_array', 'start-up data', family('preinit_array')],
  ['.init_array', 'start-up data', NUMBERED_INIT, family('init_array')],
  ['.fini_array', 'start-up data', NUMBERED_FINI, family('fini_array')],
  ['.data.rel.ro', 'start-up data', family('data\\.rel\\.ro\\.local'), family('data\\.rel\\.ro')],
  ['.data', 'data', family('data')],
  [OTHERS, 'data'],
  ['.got', 'data', /^\.got$/],
  [
    '.sdata',
    'data',
    ...[16, 8, 4, 2].map((size) => family(`srodata\\.cst${size}`)),
    family('srodata'),
    family('sdata'),
  ],
  ['.sbss', 'bss', family('sbss')],
  ['.bss', 'bss', family('bss'), /^COMMON$/],
  [OTHERS, 'bss'],
];

/** In the order of their addresses. The standard groups are there even when empty. */
export function groupSections(sections: readonly Section[]): Group[] {
  let left = sections;
  const take = (pattern: RegExp): Section[] => {
    const taken = left.filter(({ name }) => pattern.test(name));
    left = left.filter(({ name }) => !pattern.test(name));
    return pattern === NUMBERED_INIT || pattern === NUMBERED_FINI
      ? taken.sort((a, b) => priority(a) - priority(b))
      : taken;
  };
  const standard = RULES.map(([name, region, ...patterns]) => ({
    name,
    region,
    members: patterns.flatMap(take),
  }));
  const others = [...groupBy(left, ({ name }) => name)].map(([name, members]) => ({
    name,
    region: regionOf(members[0].kind),
    members,
  }));
  return standard.flatMap((group) =>
    group.name === OTHERS ? others.filter(({ region }) => region === group.region) : group,
  );
}

function priority({ name }: Section): number {
  return Number(name.slice(name.lastIndexOf('.') + 1));
}

function regionOf({ executable, writable, blank }: SectionKind): Group['region'] {
  return executable ? 'text' : blank ? 'bss' : writable ? 'data' : 'read-only';
}
