import { Malformed } from '../cursor';
import { FORMS, type Unit } from './unit';

/** What a line program needs to run. */
export interface LineHeader {
  readonly instructionSize: number;
  readonly lineBase: number;
  readonly lineRange: number;
  /** The number of operands of each standard opcode, from 1 on. */
  readonly operandCounts: Uint8Array;
  /** Paths, by the number that the program gives them. */
  readonly files: readonly string[];
}

const DW_LNCT_PATH = 1;
const DW_LNCT_DIRECTORY_INDEX = 2;
const MAX_ENTRIES = 2 ** 16;
const MAX_PATH = 4096;

interface Entry {
  path: string;
  folder: number;
}

/** Leaves the unit's cursor at the program. `compilationFolder` is asked only before DWARF 5. */
export function readLineHeader(unit: Unit, compilationFolder: () => string): LineHeader {
  const { version, offsetSize } = unit;
  if (version === 5) unit.body.skip(2);
  const body = unit.body.part(unit.body.word(offsetSize));
  const instructionSize = body.u8();
  // The operations in an instruction, for VLIW machines, and whether rows start out as statements.
  body.skip(version >= 4 ? 2 : 1);
  const [lineBase, lineRange] = [(body.u8() << 24) >> 24, body.u8()];
  if (lineRange === 0) throw new Malformed('a line table has a line range of 0');
  const operandCounts = body.take(body.u8() - 1);
  const header = { ...unit, body };
  const [folders, files] =
    version === 5
      ? [describedEntries(header), describedEntries(header)]
      : [listedEntries(header, 0, compilationFolder()), listedEntries(header, 3, '')];
  const paths = folders.map(({ path }, i) => (i === 0 ? path : joined(folders[0].path, path)));
  return {
    instructionSize,
    lineBase,
    lineRange,
    operandCounts,
    files: files.map(({ path, folder }) => joined(paths[folder] ?? '', path)),
  };
}

/** Before DWARF 5 entries count from 1, and a file's name is followed by its folder, time and size. */
function listedEntries({ body }: Unit, numbers: number, first: string): Entry[] {
  const entries = [{ path: first, folder: 0 }];
  for (let path; (path = body.string()) !== '';) {
    const [folder = 0] = Array.from({ length: numbers }, () => body.uleb());
    entries.push({ path, folder });
  }
  return entries;
}

function describedEntries(unit: Unit): Entry[] {
  const { body } = unit;
  const fields = Array.from({ length: body.u8() }, () => [body.uleb(), body.uleb()]);
  const length = body.uleb();
  if (length > Math.min(MAX_ENTRIES, body.bytes.length))
    throw new Malformed('a line table lists too many files');
  return Array.from({ length }, () => {
    const entry = { path: '', folder: 0 };
    for (const [content, form] of fields) {
      const value = FORMS[form]?.(unit, 0);
      if (value === undefined) throw new Malformed(`a line table uses the unknown form ${form}`);
      if (content === DW_LNCT_PATH) entry.path = String(value);
      if (content === DW_LNCT_DIRECTORY_INDEX) entry.folder = Number(value);
    }
    return entry;
  });
}

function joined(folder: string, path: string): string {
  if (folder === '' || folder.length > MAX_PATH || /^([a-z]:)?[\\/]/i.test(path)) return path;
  return `${folder.replace(/[\\/]$/, '')}/${path.replace(/^(\.\/)+/, '')}`;
}
