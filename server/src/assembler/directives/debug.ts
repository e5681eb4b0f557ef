import type { Lexer } from '../source/lexer';
import { takeText } from '../source/strings';
import type { Unit } from '../unit';
import { COMPILER, directives, GNU, ignore } from './directive';

const UNWINDING = `startproc sections personality personality_id lsda fde_data inline_lsda def_cfa def_cfa_register
  def_cfa_offset adjust_cfa_offset offset val_offset rel_offset register restore undefined same_value
  remember_state restore_state return_column signal_frame escape val_encoded_addr label`;

// prettier-ignore
export const DEBUG_DIRECTIVES = directives({ clues: COMPILER }, [
  ['.file', '[number] "name"', 'Names the source file; with a number, one that .loc can refer to', file],
  ['.loc', 'file line [column]', 'Says which source line the following instructions come from', location],
  ['.cfi_endproc', '', "Ends a function's unwinding information", ({ output }) => void (output.sourceLine = undefined)],
  [UNWINDING.replace(/\s*(\w+)/g, ' .cfi_$1').trim(), '...', 'Tells debuggers how to unwind the stack; makes no code', ignore],
  ['.ident', '"text"', 'Names the compiler; makes no code', ignore],
  ['.addrsig .addrsig_sym .variant_cc .symver .gnu_attribute .reloc .loc_mark_labels', '...', 'A note for the linker; makes no code', ignore],
  ['.func .endfunc .stabs .stabn .stabd .line .version .list .nolist .title .sbttl .psize .eject', '...', 'For listings and old debuggers; makes no code', ignore, GNU],
  ['.ent', 'name', 'Marks the start of a function, as on MIPS; makes no code', ignore, ['qtrvsim habit']],
]);

/** In DWARF 5, file 0 comes with the folder in which the compiler ran. */
function file(unit: Unit, lexer: Lexer): void {
  if (lexer.is('string')) return void lexer.rest();
  const number = unit.takeConstant(lexer);
  const parts = [takeText(lexer)];
  if (lexer.is('string')) parts.push(takeText(lexer));
  lexer.rest();
  if (number === 0n && parts.length === 2) unit.compilationFolder = parts.shift()!;
  const path = unit.pass.includes.resolve(unit.path, ...[unit.compilationFolder, ...parts].filter(Boolean));
  unit.sourceFiles.set(number, path);
}

function location(unit: Unit, lexer: Lexer): void {
  const path = unit.sourceFiles.get(unit.takeConstant(lexer));
  const line = Number(unit.takeConstant(lexer));
  const column = Math.max(lexer.is('number') ? Number(unit.takeConstant(lexer)) : 1, 1);
  lexer.rest();
  const isKnown = path !== undefined && line > 0;
  unit.output.sourceLine = isKnown ? { file: path, line, column, endColumn: column + 1 } : undefined;
}
