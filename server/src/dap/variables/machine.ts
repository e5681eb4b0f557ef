import { counted, hex } from '../../base/numbers';
import { CSRS } from '../../isa/csrs';
import { F_REGISTERS, X_REGISTERS } from '../../isa/registers';
import type { Debuggee } from '../debuggee';
import { FLOAT_VIEWS, controlRegister } from '../../analysis/debugging';
import type { Item } from './item';

/** CSRs that come in long numbered series, or that only a hardware debugger uses, are left to expressions. */
const UNLISTED = /^(m?hpm\w+?(?<!counter3)|pmp\w+|t(select|data\d|info|control)|d(csr|pc|scratch\d))$/;
/** C leaves these names to the compiler and its library. */
const RESERVED = /^[_.$]/;
const MAX_LABELS = 500;
const WORD = 4;

export function registerItems({ names }: Debuggee): Item[] {
  const named = (expression: string, rest: Partial<Item>): Item => ({
    name: expression,
    expression,
    place: names.place(`$${expression}`),
    ...rest,
  });
  const floats = (): Item[] =>
    F_REGISTERS.map(({ name, number, role }) =>
      named(name, {
        meaning: `f${number}: ${role}`,
        children: () => FLOAT_VIEWS.map((view) => named(`${name}.${view}`, { name: view })),
      }),
    );
  return [
    named('pc', { meaning: 'the next instruction' }),
    ...X_REGISTERS.map(({ name, number, role }) => named(name, { meaning: `x${number}: ${role}` })),
    { name: 'Floating point', children: floats },
  ];
}

export function csrItems({ simulation }: Debuggee): Item[] {
  const csrs = CSRS.filter(({ name }) => !UNLISTED.test(name)).flatMap((csr) => {
    const place = controlRegister(simulation, csr);
    return place ? [{ name: csr.name, expression: `$${csr.name}`, meaning: csr.meaning, place }] : [];
  });
  return [{ name: 'mode', text: simulation.machine.hart.privilege, meaning: 'the privilege mode' }, ...csrs];
}

/** The program's labels outside its code, each with the words up to the next. */
export function dataItems(debuggee: Debuggee): Item[] {
  const { job, labels } = debuggee;
  const hidden = job.program.origin === 'elf' ? RESERVED : /^\.LANCHOR/;
  return job.program.symbols
    .filter(({ kind, value }) => kind !== 'constant' && labels.sectionOf(value)?.executable === false)
    .filter(({ name }) => !hidden.test(name))
    .sort((a, b) => Number(b.global) - Number(a.global))
    .slice(0, MAX_LABELS)
    .sort((a, b) => a.value - b.value)
    .map(({ name, value, size }) => labelItem(debuggee, name, value, size || labels.extent(value)));
}

function labelItem({ names }: Debuggee, name: string, address: number, size: number): Item {
  const view = size < 2 ? 'byte' : size < WORD ? 'half' : 'word';
  const meaning = `${counted(size, 'byte')} at ${hex(address)}`;
  const at = (view: string, offset: number): Pick<Item, 'place' | 'expression'> => ({
    place: names.indexed(`$${view}`)(BigInt(address + offset)),
    expression: `${view}[${hex(address + offset)}]`,
  });
  if (size <= WORD) return { name, meaning, ...at(view, 0) };
  return {
    name,
    meaning,
    place: names.place(name),
    expression: name,
    children: () => [{ name: 'as text', ...at('string', 0) }],
    entries: {
      count: Math.floor(size / WORD),
      at: (index) => ({ name: `[${index}]`, ...at('word', index * WORD) }),
    },
  };
}
