import type { Lexer } from '../source/lexer';
import { textOf } from '../source/line';
import { takeString } from '../source/strings';
import type { Unit } from '../unit';
import { directives, GNU, type Row } from './directive';

type Test = (unit: Unit, lexer: Lexer) => boolean;

const isNonzero = value((number) => number !== 0n);

// prettier-ignore
export const CONDITIONAL_DIRECTIVES = directives({ conditional: true, clues: GNU }, [
  condition('.if .ifne', 'value', 'the value is not zero', isNonzero),
  condition('.ifeq', 'value', 'the value is zero', not(isNonzero)),
  condition('.ifgt', 'value', 'the value is above zero', value((number) => number > 0n)),
  condition('.ifge', 'value', 'the value is zero or above', value((number) => number >= 0n)),
  condition('.iflt', 'value', 'the value is below zero', value((number) => number < 0n)),
  condition('.ifle', 'value', 'the value is zero or below', value((number) => number <= 0n)),
  condition('.ifdef', 'name', 'the symbol has been defined', isDefined),
  condition('.ifndef .ifnotdef', 'name', 'the symbol has not been defined', not(isDefined)),
  condition('.ifb', 'text', 'the text is blank', isBlank),
  condition('.ifnb', 'text', 'the text is not blank', not(isBlank)),
  condition('.ifc', 'text, text', 'the texts are the same', sameText),
  condition('.ifnc', 'text, text', 'the texts differ', not(sameText)),
  condition('.ifeqs', '"text", "text"', 'the strings are the same', sameString),
  condition('.ifnes', '"text", "text"', 'the strings differ', not(sameString)),
  ['.elseif', 'value', 'Another arm of .if, taken if none before it was and the value is not zero',
    (unit, lexer, site) => unit.conditions.alternative(site, whole(isNonzero, unit, lexer))],
  ['.else', '', 'The arm of .if that is taken if no other was', (unit, _lexer, site) => unit.conditions.alternative(site)],
  ['.endif', '', 'Ends .if', (unit, _lexer, site) => unit.conditions.end(site)],
]);

function condition(names: string, syntax: string, when: string, test: Test): Row {
  return [
    names,
    syntax,
    `Assembles the lines up to .else or .endif only if ${when}`,
    (unit, lexer, site) => unit.conditions.begin(site, whole(test, unit, lexer)),
  ];
}

/** Takes the operands now, and reads them only if the test is run. */
function whole(test: Test, unit: Unit, lexer: Lexer): () => boolean {
  const { start } = lexer.rest();
  return () => {
    lexer.seek(start);
    return test(unit, lexer);
  };
}

function not(test: Test): Test {
  return (unit, lexer) => !test(unit, lexer);
}

function value(holds: (number: bigint) => boolean): Test {
  return (unit, lexer) => holds(unit.takeConstant(lexer));
}

function isDefined(unit: Unit, lexer: Lexer): boolean {
  return unit.symbols.take(lexer).defined;
}

function isBlank(_unit: Unit, lexer: Lexer): boolean {
  return textOf(lexer.rest()) === '';
}

function sameText(_unit: Unit, lexer: Lexer): boolean {
  const text = textOf(lexer.rest());
  const comma = text.indexOf(',');
  if (comma < 0) throw lexer.expected("','");
  return text.slice(0, comma).trim() === text.slice(comma + 1).trim();
}

function sameString(_unit: Unit, lexer: Lexer): boolean {
  const first = takeString(lexer);
  lexer.expect(',');
  return first === takeString(lexer);
}
