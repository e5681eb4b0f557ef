import { groupBy } from '../../base/arrays';
import { signature } from '../../isa/disassemble';
import type { Instruction } from '../../isa/instruction';
import type { Operand, Xlen } from '../../isa/operands';
import { INSTRUCTIONS } from '../../isa/table';
import { type Pseudo, PSEUDOS } from './pseudos';

/** What may be written in one place of an instruction. */
export interface Parameter {
  readonly name: string;
  /** A `symbol` is an address, where an `immediate` is a number or a part of an address. */
  readonly kind: Operand['kind'] | 'symbol';
  /** Whether it is a register in parentheses. */
  readonly base: boolean;
  readonly optional: boolean;
}

/** One way to write a mnemonic: a real instruction or a pseudo-instruction. */
export type Form = {
  readonly mnemonic: string;
  /** Such as "lw rd, imm(rs1)". */
  readonly text: string;
  readonly parameters: readonly Parameter[];
  readonly xlen?: Xlen;
} & (
  { readonly row: Instruction; readonly pseudo?: never } | { readonly pseudo: Pseudo; readonly row?: never }
);

const KINDS: Readonly<Record<string, Parameter['kind']>> = {
  imm: 'immediate',
  note: 'immediate',
  symbol: 'symbol',
  target: 'target',
  csr: 'csr',
  mode: 'rounding',
};

const IN_ORDER = [
  ...PSEUDOS.filter((pseudo) => pseudo.without).map(pseudoForm),
  ...INSTRUCTIONS.map(realForm),
  ...PSEUDOS.filter((pseudo) => !pseudo.without).map(pseudoForm),
];

/** By mnemonic, in the order in which they are tried. */
export const FORMS: ReadonlyMap<string, readonly Form[]> = groupBy(IN_ORDER, ({ mnemonic }) => mnemonic);

export function realForm(row: Instruction): Form {
  const parameters = row.operands.map((operand) => ({
    name: operand.slot,
    kind: operand.kind,
    base: operand.base ?? false,
    optional: operand.default !== undefined,
  }));
  return { mnemonic: row.mnemonic, text: signature(row), parameters, xlen: row.xlen, row };
}

function pseudoForm(pseudo: Pseudo): Form {
  const { mnemonic, syntax, xlen } = pseudo;
  const parameters = [...syntax.matchAll(/(\(?)(\w+)/g)].map(([, parenthesis, name]) => ({
    name,
    kind: KINDS[name] ?? (name.startsWith('f') ? 'f' : 'x'),
    base: parenthesis !== '',
    optional: false,
  }));
  return { mnemonic, text: `${mnemonic} ${syntax}`.trim(), parameters, xlen, pseudo };
}
