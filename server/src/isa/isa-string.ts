import { InputError } from '../base/problem';
import type { Instruction } from './instruction';
import type { Xlen } from './operands';

export interface Isa {
  readonly xlen: Xlen;
  /** Lower case and without versions, with all that they imply. Unknown ones are kept. */
  readonly extensions: ReadonlySet<string>;
}

const IMPLIES: Readonly<Record<string, readonly string[]>> = {
  g: ['i', 'm', 'a', 'f', 'd', 'zicsr', 'zifencei'],
  e: ['i'],
  m: ['zmmul'],
  a: ['zaamo', 'zalrsc'],
  f: ['zicsr'],
  d: ['f'],
  q: ['d'],
  v: ['d'],
  c: ['zca'],
  b: ['zba', 'zbb', 'zbs'],
  zcb: ['zca'],
  zcf: ['zca', 'f'],
  zcd: ['zca', 'd'],
};

const LETTERS = 'iegmafdqlcbkjtpvnh';
const EXAMPLE = 'such as rv32imac or rv64gc_zba';

/** Reads a string such as `rv64gc` or `rv32i2p1_m2p0_zicsr2p0`. Throws an InputError if it is none. */
export function parseIsa(text: string): Isa {
  const fail = (why: string): never => {
    throw new InputError(`'${text}' is not an ISA string ${EXAMPLE}: ${why}`);
  };
  const [, width, rest] =
    /^rv(32|64)(.*)$/s.exec(text.trim().toLowerCase()) ?? fail('it must start with rv32 or rv64');
  if (!/^[ieg]/.test(rest)) fail(`i, e or g must follow rv${width}`);
  const names: string[] = [];
  for (const part of rest.split('_')) {
    // A long name runs to the next underscore; single letters need none between them.
    for (const [token] of part.matchAll(/[zsx].*|[a-z](?:\d+(?:p\d+)?)?|./gs)) {
      const name = withoutVersion(token);
      if (!isExtensionName(name)) fail(`'${token}' is not an extension`);
      names.push(name);
    }
  }
  return withExtensions({ xlen: Number(width) as Xlen, extensions: new Set() }, names);
}

/** Adds extensions, as `.option arch, +zba` does. Names may have versions. */
export function withExtensions({ xlen, extensions }: Isa, names: readonly string[]): Isa {
  const all = new Set([...extensions, ...names.map(withoutVersion)]);
  // A Set's iterator also yields what is added on the way.
  for (const name of all)
    if (Object.hasOwn(IMPLIES, name)) IMPLIES[name].forEach((implied) => all.add(implied));
  all.delete('g');
  return { xlen, extensions: all };
}

/** Whether an ISA has a row of the instruction table. */
export function supports({ xlen, extensions }: Isa, row: Instruction): boolean {
  if ((row.xlen ?? xlen) !== xlen) return false;
  if (row.extension === 'privileged' || extensions.has(row.extension)) return true;
  switch (row.extension) {
    case 'm':
      return extensions.has('zmmul') && row.mnemonic.startsWith('mul');
    case 'a':
      return extensions.has(row.mnemonic.startsWith('amo') ? 'zaamo' : 'zalrsc');
    case 'c':
      return extensions.has('zca');
    case 'zcf':
    case 'zcd':
      return extensions.has('c') && extensions.has(row.extension[2]);
    default:
      return false;
  }
}

function withoutVersion(name: string): string {
  return name.replace(/(?<!\d)\d+(p\d+)?$/, '');
}

function isExtensionName(name: string): boolean {
  return name.length === 1 ? LETTERS.includes(name) : /^[zsx][a-z0-9]+$/.test(name);
}
