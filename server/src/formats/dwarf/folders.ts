import { Cursor } from '../cursor';
import { type DebugStrings, FORMS, nextUnit } from './unit';

const DW_AT_STMT_LIST = 0x10;
const DW_AT_COMP_DIR = 0x1b;
/** Bounds the search for an abbreviation, and a unit's attributes. */
const MAX_ABBREVIATION_BYTES = 2 ** 14;
/** Units may share abbreviations, so each could search the same ones again. */
const MAX_REREAD_BYTES = 2 ** 24;

/**
 * The folder in which each unit was compiled, by the offset of its line table. Before DWARF 5 the line table
 * leaves that out, and only the unit's first entry in `.debug_info` has it.
 */
export function compilationFolders(
  info: Uint8Array,
  abbreviations: Uint8Array,
  strings: DebugStrings,
): Map<number, string> {
  const folders = new Map<number, string>();
  const section = new Cursor(info, '.debug_info');
  let allowance = abbreviations.length + MAX_REREAD_BYTES;
  while (!section.atEnd && allowance > 0) {
    const unit = nextUnit(section, strings);
    if (unit.version === 5) continue;
    const [tableAt, addressSize, code] = [unit.body.word(unit.offsetSize), unit.body.u8(), unit.body.uleb()];
    const table = new Cursor(
      abbreviations.subarray(tableAt, tableAt + MAX_ABBREVIATION_BYTES),
      '.debug_abbrev',
    );
    const values = new Map<number, string | number>();
    for (const [attribute, form] of attributesOf(table, code)) {
      const value = FORMS[form]?.(unit, addressSize);
      if (value === undefined) break;
      values.set(attribute, value);
    }
    allowance -= table.at;
    const [offset, folder] = [values.get(DW_AT_STMT_LIST), values.get(DW_AT_COMP_DIR)];
    if (typeof offset === 'number' && typeof folder === 'string') folders.set(offset, folder);
  }
  return folders;
}

function attributesOf(table: Cursor, code: number): [attribute: number, form: number][] {
  for (let found; !table.atEnd && (found = table.uleb()) !== 0;) {
    // The tag, and whether the entry has children.
    table.uleb();
    table.u8();
    const attributes: [number, number][] = [];
    for (let pair: [number, number]; (pair = [table.uleb(), table.uleb()])[0] !== 0;) attributes.push(pair);
    if (found === code) return attributes;
  }
  return [];
}
