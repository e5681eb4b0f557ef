import { COSTS, type LineReport } from '../../../analysis/session';
import { counted, grouped, hex } from '../../../base/numbers';
import { decode, type Decoded } from '../../../isa/decode';
import { disassemble } from '../../../isa/disassemble';
import { encodingFields } from '../../../isa/fields';
import { code, codeBlock, paragraphs, plain } from '../../text/markdown';
import { statementsOf, type Statement } from '../../text/statement';
import type { View } from '../../view';
import { formFor, keywordNamed, WORDS_PER_LINE, wordsOn, type CodeWord } from '../../../analysis/language';
import { callAt, describeCall } from '../environment-calls';
import { definitionHover, definitionNamed, labelAt } from './symbol';

/** What an instruction, directive or macro means, what it assembled to, and what it cost. */
export function instructionHover(view: View, line: number, statement: Statement): string | undefined {
  const name = statement.text.slice(0, statement.head.text.length);
  const macro = definitionNamed(view, name, ({ role }) => role === 'macro');
  const keyword = macro ? undefined : keywordNamed(name);
  const form = keyword && formFor(keyword, statement.operands, view.index.xlen);
  if (!form && !macro) return undefined;
  const call = statement.head.text === 'ecall' ? callAt(view, line) : undefined;
  return paragraphs(
    macro && definitionHover(view, macro),
    form && codeBlock([form.signature]),
    form && `${plain(form.meaning)}${form.origin ? ` *(${form.origin})*` : ''}`,
    call && describeCall(call, view.index.dialect),
    timing(view, line),
    assembled(view, line, statement),
  );
}

function assembled(view: View, line: number, { head }: Statement): string | undefined {
  const { xlen } = view.index;
  // The line table does not tell a line's statements apart.
  if (!view.program.current.index || statementsOf(view.codeOn(line)).length > 1) return undefined;
  const words = wordsOn(view.index.code, view.path, line + 1);
  if (words.length === 0 || head.text.startsWith('.')) return undefined;
  const only = words.length === 1 ? decode(words[0].bits, xlen) : undefined;
  return paragraphs(
    only?.row.mnemonic !== head.text && expansion(view, words),
    only && encoding(only, words[0]),
  );
}

function expansion({ index }: View, words: readonly CodeWord[]): string {
  const nameOf = (address: number): string | undefined => labelAt(index, address);
  const texts = words.map(({ address, bits }) => disassemble(bits, address, index.xlen, nameOf));
  if (texts.length === 1) return `Assembles to ${code(texts[0])}`;
  return paragraphs(words.length < WORDS_PER_LINE ? 'Assembles to' : 'Begins with', codeBlock(texts));
}

/** The fields side by side, as the ISA manual draws them. */
function encoding(decoded: Decoded, { address }: CodeWord): string {
  const columns = encodingFields(decoded).map(({ name, bits, value = '' }) => [name, bits, value]);
  const widthOf = (column: string[]): number => Math.max(...column.map((cell) => cell.length));
  const rows = [0, 1, 2].map((row) =>
    columns
      .map((column) => column[row].padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
  return paragraphs(
    `${code(hex(decoded.bits, 2 * decoded.row.length))} at ${hex(address)}`,
    codeBlock(rows.filter(Boolean), 'text'),
  );
}

function timing(view: View, line: number): string | undefined {
  const { final, program } = view;
  if (!final) return undefined;
  const report = program.run?.results.lines.find((place) => view.lineOf(place) === line);
  if (!report) return undefined;
  const stale = final.caveat && ` *(${final.caveat})*`;
  const lead = view.moment ? 'In the whole run this line retires' : 'This line retired';
  return `${lead} ${counted(report.instructions, 'instruction')} in ${counted(report.cycles, 'cycle')}${stalls(report)}.${stale}`;
}

function stalls({ breakdown }: LineReport): string {
  const costs = COSTS.filter(({ key }) => key !== 'useful' && breakdown[key]);
  if (costs.length === 0) return ', with no stalls';
  return `, of which ${costs.map(({ key, label }) => `**${grouped(breakdown[key] ?? 0)}** on ${plain(label)}`).join(', ')}`;
}
