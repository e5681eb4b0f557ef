import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { hex } from '../../../base/numbers';
import { CSRS } from '../../../isa/csrs';
import { ROUNDING_MODES } from '../../../isa/operands';
import { F_REGISTERS, X_REGISTERS, type Register } from '../../../isa/registers';
import {
  environmentCalls,
  LIBRARY,
  KEYWORDS,
  formsFor,
  keywordNamed,
  type Keyword,
  type OperandKind,
  type Definition,
} from '../../../analysis/language';
import { operandAt, type Statement } from '../../text/statement';
import type { View } from '../../view';
import { setsCallNumber } from '../environment-calls';
import { describeDefinition } from '../hover/symbol';

/** Compiler output can define far more names than a list can usefully show. */
const MOST_NAMES = 5000;

const KINDS: Readonly<Record<Definition['role'], CompletionItemKind>> = {
  function: CompletionItemKind.Function,
  label: CompletionItemKind.Reference,
  data: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  macro: CompletionItemKind.Module,
};

/** Mnemonics and directives. */
export function keywordItems({ index }: View): CompletionItem[] {
  return KEYWORDS.filter(({ name }) => !name.startsWith('%')).map((keyword) =>
    keywordItem(keyword, index.xlen),
  );
}

export function definitionItems({ index }: View, roles: readonly Definition['role'][]): CompletionItem[] {
  const fitting = [...index.definitions.values()].filter(
    ({ name, role }) => roles.includes(role) && !/^\d/.test(name),
  );
  return [...new Map(fitting.map((definition) => [definition.name, definition])).values()]
    .slice(0, MOST_NAMES)
    .map((definition) => ({
      label: definition.name,
      kind: KINDS[definition.role],
      detail: describeDefinition(definition),
    }));
}

/** What any form of the statement takes at the operand that starts at `column`. */
export function operandItems(
  view: View,
  line: number,
  statement: Statement,
  column: number,
): CompletionItem[] {
  const code = view.codeOn(line);
  const position = operandAt(code, statement, column);
  const keyword = keywordNamed(statement.head.text);
  const forms = keyword && !keyword.name.startsWith('.') ? formsFor(keyword, view.index.xlen) : undefined;
  const written =
    forms?.flatMap(({ operands }) => operands[position]?.kind ?? []) ??
    (keyword ? ['immediate'] : ['x', 'immediate']);
  const isBase =
    /(?<!%\w+)\(\s*$/.test(code.slice(0, column)) && forms?.some(({ signature }) => signature.includes('('));
  const kinds = new Set<OperandKind>(isBase ? ['x'] : written);
  const items = [...kinds].flatMap((kind) => itemsOf(view, kind, statement));
  return [...new Map(items.map((item) => [item.label, item])).values()];
}

function itemsOf(view: View, kind: OperandKind, statement: Statement): CompletionItem[] {
  const { xlen, dialect } = view.index;
  switch (kind) {
    case 'x':
      return X_REGISTERS.flatMap(registerItems);
    case 'f':
      return F_REGISTERS.flatMap(registerItems);
    case 'csr':
      return CSRS.filter((csr) => (csr.xlen ?? xlen) === xlen).map(({ name, number, meaning }) => ({
        label: name,
        kind: CompletionItemKind.Field,
        detail: `CSR ${hex(number, 3)}`,
        documentation: meaning,
      }));
    case 'rounding':
      return ROUNDING_MODES.flatMap((mode) =>
        mode ? { label: mode, kind: CompletionItemKind.EnumMember } : [],
      );
    case 'fence':
      return ['r', 'w', 'rw', 'iorw'].map((label) => ({ label, kind: CompletionItemKind.EnumMember }));
    case 'target':
      return definitionItems(view, ['function', 'label']);
    case 'symbol':
      return /^(call|tail)$/.test(statement.head.text)
        ? [...[...LIBRARY].map(libraryItem), ...definitionItems(view, ['function', 'label'])]
        : definitionItems(view, ['data', 'constant', 'function', 'label']);
    case 'immediate': {
      const calls =
        statement.head.text === 'li' && setsCallNumber(view, statement) ? environmentCalls(dialect) : [];
      return [
        ...calls.map(({ number, name, meaning }) => ({
          label: `${number} ${name}`,
          kind: CompletionItemKind.Event,
          documentation: meaning,
          insertText: String(number),
          sortText: String(number).padStart(5, '0'),
        })),
        ...definitionItems(view, ['constant', 'data', 'function', 'label']),
        ...KEYWORDS.filter(({ name }) => name.startsWith('%')).map((keyword) => keywordItem(keyword, xlen)),
      ];
    }
  }
}

function keywordItem(keyword: Keyword, xlen: 32 | 64): CompletionItem {
  const [{ signature, meaning, origin }] = formsFor(keyword, xlen);
  const { name } = keyword;
  return {
    label: name,
    labelDetails: { detail: signature.slice(name.length), description: origin },
    kind: /^[.%]/.test(name) ? CompletionItemKind.Keyword : CompletionItemKind.Operator,
    detail: signature,
    documentation: meaning,
    // The everyday instructions have no dot in their names.
    sortText: `${Number(name.includes('.'))}${name}`,
  };
}

/** ABI names come before x-numbers. */
function registerItems({ name, file, number, role }: Register): CompletionItem[] {
  return [name, file + number].map((label, i) => ({
    label,
    labelDetails: { description: i === 0 ? file + number : name },
    kind: CompletionItemKind.Variable,
    detail: role,
    sortText: `${i}${label.replace(/\d+/, (digits) => digits.padStart(2, '0'))}`,
  }));
}

function libraryItem(label: string): CompletionItem {
  return { label, kind: CompletionItemKind.Function, detail: 'Supplied by Hunch', sortText: `~${label}` };
}
