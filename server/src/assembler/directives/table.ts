import type { Lexer } from '../source/lexer';
import type { Unit } from '../unit';
import { CONDITIONAL_DIRECTIVES } from './conditionals';
import { DATA_DIRECTIVES } from './data';
import { DEBUG_DIRECTIVES } from './debug';
import type { Directive } from './directive';
import { FILE_DIRECTIVES } from './files';
import { MACRO_DIRECTIVES } from './macros';
import { OPTION_DIRECTIVES } from './options';
import { PADDING_DIRECTIVES } from './padding';
import { SECTION_DIRECTIVES } from './sections';
import { SYMBOL_DIRECTIVES } from './symbols';

/** Every directive of every dialect. */
export const DIRECTIVES: readonly Directive[] = [
  ...SECTION_DIRECTIVES,
  ...DATA_DIRECTIVES,
  ...PADDING_DIRECTIVES,
  ...SYMBOL_DIRECTIVES,
  ...MACRO_DIRECTIVES,
  ...CONDITIONAL_DIRECTIVES,
  ...FILE_DIRECTIVES,
  ...OPTION_DIRECTIVES,
  ...DEBUG_DIRECTIVES,
];

export const DIRECTIVE_BY_NAME: ReadonlyMap<string, Directive> = new Map(
  DIRECTIVES.map((directive) => [directive.name, directive]),
);

/** Runs the statement whose directive is the lexer's token. */
export function runDirective(unit: Unit, { name, clues, emits, run }: Directive, lexer: Lexer): void {
  if (emits && !unit.output.section.kind.loaded) return void lexer.rest();
  const { site } = lexer;
  for (const clue of clues ?? []) unit.pass.evidence.note(clue, `uses ${name}`, site);
  lexer.take();
  unit.continueList = undefined;
  run(unit, lexer, site);
}
