import type { Position } from 'vscode-languageserver';
import { parseInteger, LIBRARY, formFor, keywordNamed } from '../../../analysis/language';
import { hex } from '../../../base/numbers';
import { CSR_BY_NAME, CSR_BY_NUMBER, type Csr } from '../../../isa/csrs';
import { REGISTERS, type Register } from '../../../isa/registers';
import { code, codeBlock, paragraphs, plain } from '../../text/markdown';
import { operandAt, type Statement, type Word } from '../../text/statement';
import type { View } from '../../view';
import { callLoadedBy, describeCall } from '../environment-calls';
import { occurrenceAt } from '../navigation';
import { definitionHover, definitionNamed } from './symbol';

/** Numbers up to this many bits are also shown in binary. */
const MOST_BITS = 32;

/** A register, CSR, symbol, relocation or number. */
export function operandHover(
  view: View,
  position: Position,
  word: Word,
  statement?: Statement,
): string | undefined {
  const { text } = word;
  const occurrence = occurrenceAt(view, position);
  const register = occurrence ? undefined : REGISTERS.get(text.toLowerCase());
  if (register) return registerHover(register);
  const csr = occurrence ? undefined : csrAt(view, position, word, statement);
  if (csr) return `${code(csr.name)} CSR ${hex(csr.number, 3)}\n\n${plain(csr.meaning)}`;
  const relocation = text.startsWith('%') && keywordNamed(text)?.forms[0];
  if (relocation) return paragraphs(codeBlock([relocation.signature]), plain(relocation.meaning));
  const definition = occurrence
    ? view.index.definitions.get(occurrence.identity)
    : definitionNamed(view, text);
  const call = statement && callLoadedBy(view, statement, position.line);
  return paragraphs(
    call && describeCall(call, view.index.dialect),
    definition
      ? definitionHover(view, definition)
      : LIBRARY.has(text)
        ? libraryHover(text)
        : !call && numberHover(text),
  );
}

function registerHover({ name, file, number, role }: Register): string {
  return `${code(name)} is ${code(file + number)}: ${plain(role)}`;
}

function csrAt(
  view: View,
  { line, character }: Position,
  { text }: Word,
  statement?: Statement,
): Csr | undefined {
  const keyword = statement && keywordNamed(statement.head.text);
  if (!keyword) return undefined;
  const { operands } = formFor(keyword, statement.operands, view.index.xlen);
  const isCsr = operands[operandAt(view.codeOn(line), statement, character)]?.kind === 'csr';
  const named = operands.some(({ kind }) => kind === 'csr') ? CSR_BY_NAME.get(text.toLowerCase()) : undefined;
  return named ?? (isCsr ? CSR_BY_NUMBER.get(Number(parseInteger(text))) : undefined);
}

function libraryHover(name: string): string {
  return `${code(name)} is supplied by Hunch. Branches inside it are not counted.`;
}

/** A leading zero means octal in only some dialects, so that is left alone. */
function numberHover(text: string): string | undefined {
  const value = /^0\d/.test(text) ? undefined : parseInteger(text);
  if (value === undefined || value < 2n) return undefined;
  const bits = value.toString(2);
  return [String(value), hex(value), ...(bits.length <= MOST_BITS ? [`0b${bits}`] : [])]
    .map(code)
    .join(' = ');
}
