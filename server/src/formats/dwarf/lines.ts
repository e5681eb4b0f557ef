import type { LineRow } from '../../program/line-table';
import { Cursor, Malformed, StringTable } from '../cursor';
import { compilationFolders } from './folders';
import { type LineHeader, readLineHeader } from './line-header';
import { nextUnit } from './unit';

const MAX_ROWS = 4_000_000;

const enum Opcode {
  Extended,
  Copy,
  AdvancePc,
  AdvanceLine,
  SetFile,
  SetColumn,
  ConstAddPc = 8,
  FixedAdvancePc,
}

const END_SEQUENCE = 1;
const SET_ADDRESS = 2;

/**
 * Adds the rows of the line tables of DWARF 2 to 5 to `rows`, which keeps those before any damage.
 * `section` gives a debug section's bytes by name. Code that the linker dropped keeps its rows, at an
 * address where `isCode` says there is none.
 */
export function readLineRows(
  section: (name: string) => Uint8Array,
  isCode: (address: number) => boolean,
  rows: LineRow[],
): void {
  const tables = new Cursor(section('.debug_line'), '.debug_line');
  if (tables.atEnd) return;
  const [common, lines] = ['.debug_str', '.debug_line_str'].map(
    (name) => new StringTable(section(name), name),
  );
  const strings = { common, lines };
  let folders: Map<number, string> | undefined;
  while (!tables.atEnd) {
    const offset = tables.at;
    const unit = nextUnit(tables, strings);
    const header = readLineHeader(unit, () => {
      folders ??= compilationFolders(section('.debug_info'), section('.debug_abbrev'), strings);
      return folders.get(offset) ?? '';
    });
    while (!unit.body.atEnd) {
      const sequence = runSequence(unit.body, header, MAX_ROWS - rows.length);
      if (sequence.length > 0 && isCode(sequence[0].address)) for (const row of sequence) rows.push(row);
    }
  }
}

/** The line-number machine, for one run of addresses. */
function runSequence(program: Cursor, header: LineHeader, room: number): LineRow[] {
  const { instructionSize, lineBase, lineRange, operandCounts, files } = header;
  const rows: LineRow[] = [];
  let [address, fileNumber, line, column] = [0, 1, 1, 1];
  /** The latest row, which lasts until the next one. */
  let open: Omit<LineRow, 'size'> | undefined;
  const emit = (): void => {
    if (open && address > open.address) rows.push({ ...open, size: address - open.address });
    if (rows.length > room) throw new Malformed('the line tables have more than 4 million rows');
    const file = files[fileNumber];
    // Line 0 marks code that belongs to no line.
    open = file && line > 0 ? { address, file, line, column, endColumn: column + 1 } : undefined;
  };
  while (!program.atEnd) {
    const opcode: Opcode = program.u8();
    const special = opcode - operandCounts.length - 1;
    if (special >= 0) {
      address += instructionSize * Math.floor(special / lineRange);
      line += lineBase + (special % lineRange);
      emit();
    } else if (opcode === Opcode.Extended) {
      const operation = program.part(program.uleb());
      const extended = operation.u8();
      if (extended === SET_ADDRESS) address = operation.word(operation.bytes.length - 1);
      if (extended === END_SEQUENCE) break;
    } else if (opcode === Opcode.Copy) emit();
    else if (opcode === Opcode.AdvancePc) address += instructionSize * program.uleb();
    else if (opcode === Opcode.AdvanceLine) line += program.sleb();
    else if (opcode === Opcode.SetFile) fileNumber = program.uleb();
    else if (opcode === Opcode.SetColumn) column = Math.max(program.uleb(), 1);
    else if (opcode === Opcode.FixedAdvancePc) address += program.u16();
    else if (opcode === Opcode.ConstAddPc) {
      address += instructionSize * Math.floor((254 - operandCounts.length) / lineRange);
    } else for (let i = 0; i < operandCounts[opcode - 1]; i++) program.uleb();
  }
  emit();
  return rows;
}
