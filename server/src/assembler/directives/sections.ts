import { Mistake } from '../mistake';
import { sectionKind } from '../sections/kinds';
import type { Section } from '../sections/section';
import type { Lexer } from '../source/lexer';
import type { Site } from '../source/line';
import { takeString } from '../source/strings';
import type { Unit } from '../unit';
import { directives, GNU, type Run } from './directive';
import { takeAddress } from './padding';

/** GNU as numbers subsections below this. RARS writes an address in the same place. */
const SUBSECTIONS = 8192;
const SECTION_SYNTAX = 'name [, "flags" [, @type]]';

// prettier-ignore
export const SECTION_DIRECTIVES = directives({ clues: ['layout'] }, [
  ['.text', '[address]', 'What follows is code', shortcut('.text')],
  ['.data', '[address]', 'What follows is data that the program may change', shortcut('.data')],
  ['.bss', '', 'What follows is data that starts as zeros', shortcut('.bss'), ['layout', 'not rars']],
  ['.rodata', '', 'What follows is constant data', shortcut('.rodata')],
  ['.section', SECTION_SYNTAX, 'What follows goes in this section; flags are a (loaded), w (writable) and x (code)', section, ['layout', 'not ripes']],
  ['.pushsection', SECTION_SYNTAX, 'Like .section, until .popsection', pushSection, ['layout', ...GNU]],
  ['.popsection', '', 'Goes back to the section before .pushsection', popSection],
  ['.previous', '', 'Goes back to the section before the current one', previous],
  ['.subsection', 'number', 'What follows is placed after the lower-numbered parts of this section', subsection],
]);

function shortcut(name: string): Run {
  return (unit, lexer) => {
    const { output, pass } = unit;
    const { site } = lexer;
    const number = lexer.is('end') ? 0 : takeAddress(unit, lexer);
    output.alignsData = true;
    if (number < SUBSECTIONS) return enter(unit, output.named(name), number);
    pass.evidence.note('rars', `gives ${name} an address`, site);
    enter(unit, output.create(name, sectionKind(name), number, site));
  };
}

function section(unit: Unit, lexer: Lexer): void {
  const name = lexer.is('string') ? takeString(lexer) : lexer.match(/[^\s,]+/y)?.[0];
  if (name === undefined) throw lexer.expected("the section's name");
  const hasMore = lexer.accept(',');
  const number = hasMore && lexer.is('number') ? takeSubsection(unit, lexer) : 0;
  lexer.accept(',');
  const flags = lexer.is('string') ? takeString(lexer) : undefined;
  const { site } = lexer;
  const type = lexer.accept(',') ? lexer.match(/[@%"]?(\w+)"?/y)?.[1] : undefined;
  if (type) unit.pass.evidence.note('gnu', `uses @${type}`, site);
  // What is left is for merging constants and dropping duplicate groups, which only save space.
  lexer.rest();
  enter(unit, unit.output.named(name, sectionKind(name, flags, type)), number);
}

function pushSection(unit: Unit, lexer: Lexer): void {
  const { output } = unit;
  output.stack.push([output.current, output.previous]);
  section(unit, lexer);
}

function popSection({ output }: Unit, _lexer: Lexer, site: Site): void {
  const saved = output.stack.pop();
  if (!saved) throw new Mistake("'.popsection' has no matching '.pushsection'", site);
  output.enter(...saved[0]);
  output.previous = saved[1];
}

function previous({ output }: Unit): void {
  if (output.previous) output.enter(...output.previous);
}

function subsection(unit: Unit, lexer: Lexer): void {
  enter(unit, unit.output.section, takeSubsection(unit, lexer));
}

function takeSubsection(unit: Unit, lexer: Lexer): number {
  return unit.takeNumber(lexer, 'the subsection', 0, SUBSECTIONS - 1);
}

function enter({ output, pass }: Unit, target: Section, number = 0): void {
  if (pass.syntax.placement !== 'source order') output.enter(target, number);
}
