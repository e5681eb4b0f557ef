import type { Lexer } from '../source/lexer';
import type { Unit } from '../unit';
import { takeArguments } from './arguments';
import { emit } from './emit';
import { expand } from './expand';
import type { Form } from './forms';
import { match, mismatch } from './matching';

/** Assembles the statement whose mnemonic is the lexer's token. */
export function assembleInstruction(unit: Unit, forms: readonly Form[], lexer: Lexer): void {
  const { site } = lexer;
  const { pass, target } = unit;
  unit.continueList = undefined;
  if (lexer.take() !== forms[0].mnemonic) pass.evidence.note('not ripes', 'has an upper-case mnemonic', site);
  const list = takeArguments(unit, lexer);
  let otherWidth: Form | undefined;
  for (const form of forms) {
    const { pseudo } = form;
    if (pseudo?.with && !target.names(pseudo.with)) continue;
    if (pseudo?.without && target.names(pseudo.without)) continue;
    const given = match(unit, form, list);
    if (!Array.isArray(given)) continue;
    if ((form.xlen ?? pass.xlen) !== pass.xlen) otherWidth = form;
    else if (pseudo) return expand(unit, pseudo, form.parameters, given, site);
    // GNU as compresses a jump only when it is written as a pseudo-instruction.
    else return emit(unit, form.row, given, site, form.mnemonic !== 'jal' && form.mnemonic !== 'jalr');
  }
  if (!otherWidth) throw mismatch(unit, forms, list, site);
  const { mnemonic, xlen } = otherWidth;
  pass.requireWidth(xlen!, `'${mnemonic}'`, `uses ${mnemonic}`, site);
}
