// The assembler's tables, in one shape for hover, completion, signature help and the grammar.
import { DIRECTIVES } from '../../assembler/directives/table';
import { FORMS, type Form as InstructionForm, type Parameter } from '../../assembler/instructions/forms';
import { RELOCATIONS } from '../../assembler/instructions/relocations';
import { capitalized } from '../../base/text';
import { CSR_BY_NAME } from '../../isa/csrs';
import type { Extension } from '../../isa/instruction';
import type { Xlen } from '../../isa/operands';
import { REGISTERS } from '../../isa/registers';

/** A mnemonic, a directive or a relocation operator. */
export interface Keyword {
  readonly name: string;
  /** The usual one first. */
  readonly forms: readonly Form[];
}

/** One way to write a keyword. */
export interface Form {
  /** Such as "lw rd, imm(rs1)". */
  readonly signature: string;
  readonly operands: readonly { readonly name: string; readonly kind?: OperandKind }[];
  readonly meaning: string;
  /** Such as "RV64 M" or "pseudo-instruction". */
  readonly origin?: string;
  readonly xlen?: Xlen;
}

export type OperandKind = Parameter['kind'];

export const KEYWORDS: readonly Keyword[] = [
  ...[...FORMS].map(([name, forms]) => ({
    name,
    forms: forms.toSorted((a, b) => Number(!a.row) - Number(!b.row)).map(instructionForm),
  })),
  ...DIRECTIVES.map(({ name, syntax, meaning }) => ({
    name,
    forms: [writtenForm(`${name} ${syntax}`.trim(), name, meaning)],
  })),
  ...RELOCATIONS.map(({ name, meaning }) => ({
    name,
    forms: [writtenForm(`${name}(symbol)`, name, meaning)],
  })),
];

const BY_NAME = new Map(KEYWORDS.map((keyword) => [keyword.name, keyword]));

export function keywordNamed(name: string): Keyword | undefined {
  return BY_NAME.get(name.toLowerCase());
}

/** The forms for a register width; all of them if it has none, since using one changes the width. */
export function formsFor({ forms }: Pick<Keyword, 'forms'>, xlen: Xlen): readonly Form[] {
  const fitting = forms.filter((form) => (form.xlen ?? xlen) === xlen);
  return fitting.length > 0 ? fitting : forms;
}

/** The form that looks most like the operands as they are written. */
export function formFor(keyword: Pick<Keyword, 'forms'>, written: string, xlen: Xlen): Form {
  const bare = written.toLowerCase().replace(/%\w+\([^)]*\)/g, '0');
  const words = bare.replace(/(^|[\s,])\(/, '$10(').match(/[^\s,()]+/g) ?? [];
  const fits = (word: string, kind?: OperandKind): boolean => {
    const file = REGISTERS.get(word)?.file;
    return kind === 'x' || kind === 'f' ? file === kind : kind === 'csr' ? CSR_BY_NAME.has(word) : !file;
  };
  const likeness = ({ operands, signature }: Form): number =>
    operands.filter(({ kind }, i) => i < words.length && fits(words[i], kind)).length +
    Number(operands.length === words.length) +
    Number(signature.includes('(') === bare.includes('('));
  return formsFor(keyword, xlen).reduce((best, form) => (likeness(form) > likeness(best) ? form : best));
}

/** A form known only by its text, as a directive's or a macro's is. */
export function writtenForm(signature: string, name: string, meaning: string): Form {
  const names = signature.slice(name.length).match(/[^\s,()[\]]+/g) ?? [];
  return { signature, meaning, operands: names.map((name) => ({ name })) };
}

function instructionForm({ mnemonic, text, parameters, xlen, row, pseudo }: InstructionForm): Form {
  const { operands } = writtenForm(text, mnemonic, '');
  return {
    signature: text,
    operands: operands.map(({ name }, i) => ({ name, kind: parameters.at(i)?.kind })),
    meaning: row ? row.meaning : pseudo.meaning,
    origin: row ? extensionName(row.extension, xlen) : 'pseudo-instruction',
    xlen,
  };
}

function extensionName(extension: Extension, xlen: Xlen | undefined): string {
  if (extension === 'privileged') return extension;
  if (extension === 'i') return xlen ? `RV${xlen}I` : 'base ISA';
  return `${capitalized(extension)} extension${xlen ? `, RV${xlen}` : ''}`;
}
