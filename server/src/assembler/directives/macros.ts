import { type Replacement, splitArguments, takeArgumentText, unquoted } from '../macros/arguments';
import { expandBody } from '../macros/expansion';
import { Mistake, quoted } from '../mistake';
import type { Lexer } from '../source/lexer';
import { type Line, type Site, textOf } from '../source/line';
import type { Unit } from '../unit';
import { directives, GNU, NOT_RIPES, type Run } from './directive';

const BRACKETS = { openers: ['.rept', '.rep', '.irp', '.irpc'], closers: ['.endr'] };

// prettier-ignore
export const MACRO_DIRECTIVES = directives({ clues: GNU }, [
  ['.macro', 'name parameter, ...', 'Starts a macro. Its body writes a parameter as \\name, or in RARS as %name', (unit, lexer, site) => unit.macros.define(lexer, site), NOT_RIPES],
  ['.endm .end_macro .endmacro', '', 'Ends a macro', unmatched('.macro'), []],
  ['.exitm', '', 'Leaves the macro early', exitMacro],
  ['.purgem', 'name', 'Forgets a macro, so that it can be defined again', purge],
  ['.altmacro', '', 'Lets macros use LOCAL, %value and parameters without a backslash', ({ macros }) => void (macros.alternate = true)],
  ['.noaltmacro', '', 'Undoes .altmacro', ({ macros }) => void (macros.alternate = false)],
  ['.rept .rep', 'count', 'Repeats the lines up to .endr', repeat],
  ['.irp', 'name, value, ...', 'Repeats the lines up to .endr, with \\name as each value in turn', repeatFor(values)],
  ['.irpc', 'name, characters', 'Repeats the lines up to .endr, with \\name as each character in turn', repeatFor(characters)],
  ['.endr', '', 'Ends .rept, .irp or .irpc', unmatched('.rept')],
]);

function unmatched(opener: string): Run {
  return (_unit, _lexer, site) => {
    throw new Mistake(`'${textOf(site)}' has no matching '${opener}'`, site);
  };
}

function exitMacro(unit: Unit, _lexer: Lexer, site: Site): void {
  if (!unit.input.exitMacro()) throw new Mistake("'.exitm' is not inside a macro", site);
}

function purge(unit: Unit, lexer: Lexer): void {
  const { site } = lexer;
  const name = lexer.name("a macro's name");
  if (!unit.macros.remove(name)) unit.pass.reporter.warn(`there is no macro ${quoted(name)}`, site);
}

function repeat(unit: Unit, lexer: Lexer, site: Site): void {
  const { body } = unit.input.takeBody(BRACKETS, site);
  const count = unit.takeNumber(lexer, 'the count', 0, Number.MAX_SAFE_INTEGER);
  const none = new Map<string, Replacement>();
  run(unit, body, count, () => none, lexer.since(site.start));
}

function repeatFor(split: (site: Site) => Replacement[]): Run {
  return (unit, lexer, site) => {
    const { body } = unit.input.takeBody(BRACKETS, site);
    const name = lexer.name("a parameter's name");
    const items = split(takeArgumentText(lexer, false));
    const replacements = (i: number): Map<string, Replacement> =>
      new Map([
        [name, items[i] ?? { text: '' }],
        ['()', { text: '' }],
      ]);
    run(unit, body, Math.max(items.length, 1), replacements, site);
  };
}

function values(site: Site): Replacement[] {
  return splitArguments(site, 'gnu').map(unquoted);
}

function characters(site: Site): Replacement[] {
  return [...unquoted(site).text].map((text) => ({ text }));
}

function run(
  unit: Unit,
  body: readonly Line[],
  count: number,
  replacementsFor: (i: number) => ReadonlyMap<string, Replacement>,
  site: Site,
): void {
  // A count that is sure to run away is refused before any time is spent on it.
  unit.pass.budget.lines.check(count, site);
  function* statements(): Generator<Line> {
    for (let i = 0; i < count; i++) {
      yield* expandBody(unit.pass, { body, replacements: replacementsFor(i), site });
    }
  }
  unit.input.push(statements(), 'this repeat', site);
}
