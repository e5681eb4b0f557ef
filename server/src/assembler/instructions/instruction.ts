import { because } from '../dialects/evidence';
import type { Lexer } from '../source/lexer';
import type { Line, Site } from '../source/line';
import type { Unit } from '../unit';
import { takeArguments } from './arguments';
import { emit, emitBits } from './emit';
import { expand } from './expand';
import type { Form } from './forms';
import { type Given, match, mismatch } from './matching';

/** Assembles the statement whose mnemonic is the lexer's token. */
export function assembleInstruction(unit: Unit, forms: readonly Form[], lexer: Lexer): void {
  const { line, start, end } = lexer;
  const fillsLine = lexer.previousEnd === 0;
  const { memo } = unit;
  unit.continueList = undefined;
  memo.begin();
  read(unit, forms, lexer);
  if (fillsLine && lexer.is('end')) memo.learn(line.text, start, end, lexer.previousEnd);
}

/** Assembles a line that the memo knows, without reading it. False if it is not one. */
export function repeatInstruction(unit: Unit, line: Line): boolean {
  const { text } = line;
  // Hashing a line takes time, so pass over those that look like a compiler's directives and labels.
  const isUnlikely = line.start > 0 || text.length < 2 || text[0] === '.' || text[1] === '.';
  const known = isUnlikely ? undefined : unit.memo.find(text);
  if (!known) return false;
  const { instructions, start } = known;
  const site = { line, start, end: known.mnemonicEnd };
  unit.continueList = undefined;
  try {
    for (let i = 0; i < instructions.length; i++) {
      const { row, values, bits, length } = instructions[i];
      unit.pass.tracker.see(row, values, site);
      emitBits(unit, bits, length, site);
    }
  } finally {
    unit.output.closeStatement({ line, start, end: known.end });
  }
  return true;
}

function read(unit: Unit, forms: readonly Form[], lexer: Lexer): void {
  const { site } = lexer;
  const { pass, target } = unit;
  if (lexer.take() !== forms[0].mnemonic) pass.evidence.note('not ripes', 'has an upper-case mnemonic', site);
  const list = takeArguments(unit, lexer);
  let otherWidth: Form | undefined;
  for (let i = 0; i < forms.length; i++) {
    const form = forms[i];
    const { pseudo } = form;
    if (pseudo?.with && !target.names(pseudo.with)) continue;
    if (pseudo?.without && target.names(pseudo.without)) continue;
    const given = match(unit, form, list);
    if (!Array.isArray(given)) continue;
    if ((form.xlen ?? pass.xlen) === pass.xlen) return assembleForm(unit, form, given, site);
    otherWidth = form;
  }
  if (!otherWidth) throw mismatch(unit, forms, list, site);
  const { mnemonic, xlen } = otherWidth;
  pass.requireWidth(xlen!, `'${mnemonic}'`, because(`uses ${mnemonic}`, site), site);
}

function assembleForm(unit: Unit, form: Form, given: readonly Given[], site: Site): void {
  if (form.pseudo) return expand(unit, form.pseudo, form.parameters, given, site);
  // GNU as compresses a jump only when it is written as a pseudo-instruction.
  emit(unit, form.row, given, site, form.mnemonic !== 'jal' && form.mnemonic !== 'jalr');
}
