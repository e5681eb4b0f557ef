import type { Clue } from '../dialects/evidence';
import type { Lexer } from '../source/lexer';
import type { Site } from '../source/line';
import type { Unit } from '../unit';

export interface Directive extends Details {
  /** In lower case, with its dot. */
  readonly name: string;
  /** Its operands, such as "name, value"; optional ones are in square brackets. */
  readonly syntax: string;
  readonly meaning: string;
  readonly run: Run;
}

/** Reads the operands and acts. `site` is the directive's name. */
export type Run = (unit: Unit, lexer: Lexer, site: Site) => void;

interface Details {
  /** What its use says about the dialect. */
  readonly clues?: readonly Clue[];
  /** Whether it only adds bytes, so that it can be skipped in a section that is not kept. */
  readonly emits?: boolean;
  /** Whether it must be seen even where a condition is false. */
  readonly conditional?: boolean;
}

/** The first of the space-separated names is the usual one. */
export type Row = readonly [
  names: string,
  syntax: string,
  meaning: string,
  run: Run,
  clues?: readonly Clue[],
];

export function directives(details: Details, rows: readonly Row[]): Directive[] {
  const { emits, conditional } = details;
  return rows.flatMap(([names, syntax, meaning, run, clues = details.clues]) =>
    names.split(' ').map((name) => ({ name, syntax, meaning, run, clues, emits, conditional })),
  );
}

export const GNU: readonly Clue[] = ['gnu'];
export const COMPILER: readonly Clue[] = ['gnu', 'compiler'];
export const NOT_RIPES: readonly Clue[] = ['not ripes'];
export const NOT_RARS: readonly Clue[] = ['not rars'];

/** For a directive that has no bearing on the program's bytes. */
export const ignore: Run = (_unit, lexer) => void lexer.rest();
