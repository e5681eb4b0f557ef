import { nearest } from '../../base/nearest';
import { InputError } from '../../base/problem';
import { type Isa, parseIsa, withExtensions } from '../../isa/isa-string';
import { insn } from '../instructions/insn';
import type { TargetOptions } from '../instructions/target';
import { Mistake, misspelt, quoted } from '../mistake';
import type { Lexer } from '../source/lexer';
import { type Site, textOf } from '../source/line';
import { takeString } from '../source/strings';
import type { Unit } from '../unit';
import { COMPILER, directives, GNU } from './directive';

/** Code is never relaxed and CSRs are never checked, so the last four change nothing. */
const SWITCHES: ReadonlyMap<string, Partial<TargetOptions>> = new Map([
  ['rvc', { rvc: true }],
  ['norvc', { rvc: false }],
  ['pic', { pic: true }],
  ['nopic', { pic: false }],
  ['relax', {}],
  ['norelax', {}],
  ['csr-check', {}],
  ['no-csr-check', {}],
]);
const ARCH_TAGS = new Set(['5', 'arch', 'Tag_RISCV_arch']);

// prettier-ignore
export const OPTION_DIRECTIVES = directives({ clues: GNU }, [
  ['.option', 'rvc|norvc|pic|nopic|push|pop|arch, +extension', 'Changes how the following instructions are assembled', option],
  ['.attribute', 'tag, value', 'Describes the target; with the tag arch, gives the ISA string', attribute, COMPILER],
  ['.insn', 'format opcode, field, ..., operand, ...', 'An instruction given by its fields, or as a number', insn],
]);

function option(unit: Unit, lexer: Lexer): void {
  const { target, pass } = unit;
  const { start } = lexer;
  const name = lexer.match(/[\w-]+/y)?.[0];
  if (name === undefined) throw lexer.expected("an option's name");
  const site = lexer.since(start);
  if (name === 'norelax') pass.evidence.note('qtrvsim habit', 'uses .option norelax', site);
  if (name === 'arch') return changeIsa(unit, lexer);
  if (name === 'push') return void target.stack.push(target.options);
  if (name === 'pop' && target.stack.length === 0)
    throw new Mistake("'.option pop' has no matching '.option push'", site);
  if (name === 'pop') return void (target.options = target.stack.pop()!);
  const names = [...SWITCHES.keys(), 'push', 'pop'];
  if (!SWITCHES.has(name)) throw misspelt(`unknown option ${quoted(name)}`, site, nearest(name, names));
  target.options = { ...target.options, ...SWITCHES.get(name) };
}

function changeIsa({ target }: Unit, lexer: Lexer): void {
  lexer.expect(',');
  const site = lexer.rest();
  for (const item of textOf(site).split(',')) {
    const [, sign, name] = /^([-+]?)(.*)$/s.exec(item.trim().toLowerCase())!;
    if (!sign) {
      target.setIsa(isaAt(name, site));
      continue;
    }
    const { extensions: named } = isaAt(`rv32i_${name}`, site);
    const isC = named.has('zca');
    const { isa, rvc } = target.options;
    const extensions = new Set(
      [...(isa?.extensions ?? [])].filter((one) => one !== name && !(isC && one === 'zca')),
    );
    const changed = isa && (sign === '+' ? withExtensions(isa, [name]) : { ...isa, extensions });
    target.options = { ...target.options, isa: changed, rvc: isC ? sign === '+' : rvc };
  }
}

/** An ISA string in the options wins over the file's. */
function attribute(unit: Unit, lexer: Lexer): void {
  const { pass, target } = unit;
  if (!ARCH_TAGS.has(lexer.text)) return void lexer.rest();
  lexer.take();
  lexer.expect(',');
  const { site } = lexer;
  const march = takeString(lexer);
  const isa = isaAt(march, site);
  if (pass.options.march !== undefined) return;
  pass.requireWidth(isa.xlen, 'this ISA string', `names RV${isa.xlen} with .attribute`, site);
  pass.march ??= march;
  target.start(isa);
}

function isaAt(text: string, site: Site): Isa {
  try {
    return parseIsa(text);
  } catch (error) {
    throw error instanceof InputError ? new Mistake(error.message, site) : error;
  }
}
