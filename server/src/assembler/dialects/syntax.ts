import type { Notation } from '../expressions/parser';
import type { Dialect } from '../../program/program';

/** The points on which dialects read the same text differently. All else is accepted in every dialect. */
export interface Syntax extends Notation {
  readonly semicolon: 'separator' | 'comment';
  /** Whether `.word 1 -2` is two words. */
  readonly signStartsItem: boolean;
  /** What the operand of `.align` is. */
  readonly alignUnit: 'power of two' | 'bytes';
  /** Whether to match GNU as to the byte, even where it misaligns an instruction or misrounds a float. */
  readonly gnuQuirks: boolean;
  /** What is aligned unasked: a `.word` and its label, the `.word` alone, or all that has a label. */
  readonly autoAlign: 'never' | 'data and label' | 'data only' | 'each label';
  /** Whether section directives are obeyed, data and code are sorted whatever they say, or they do nothing. */
  readonly placement: 'sections' | 'by kind' | 'source order';
  /** What a number means as the target of a branch. */
  readonly numericTarget: 'address' | 'offset';
  /** Whether a 12-bit immediate may be written as its bits, such as 0xfff for -1. */
  readonly unsignedImmediates: boolean;
  readonly stringEscapes: 'all' | 'newline';
  /** What `.eqv NAME, ...` stands for. Without the comma it is always text. */
  readonly eqv: 'value' | 'text';
  /** When `#define` and its kin are directives rather than comments. */
  readonly hashDirectives: 'in .S files' | 'in .S files, if unmistakable' | 'always';
}

const GNU: Syntax = {
  precedence: 'gnu',
  octal: true,
  semicolon: 'separator',
  signStartsItem: false,
  alignUnit: 'power of two',
  gnuQuirks: true,
  autoAlign: 'never',
  placement: 'sections',
  numericTarget: 'address',
  unsignedImmediates: false,
  stringEscapes: 'all',
  eqv: 'value',
  hashDirectives: 'in .S files',
};

const COURSE: Syntax = {
  ...GNU,
  signStartsItem: true,
  gnuQuirks: false,
  numericTarget: 'offset',
  hashDirectives: 'in .S files, if unmistakable',
};

export const SYNTAXES: Readonly<Record<Dialect, Syntax>> = {
  gnu: GNU,
  rars: { ...COURSE, autoAlign: 'data and label', eqv: 'text' },
  venus: { ...COURSE, octal: false, placement: 'by kind', hashDirectives: 'always' },
  ripes: {
    ...COURSE,
    precedence: 'none',
    octal: false,
    alignUnit: 'bytes',
    unsignedImmediates: true,
    stringEscapes: 'newline',
  },
  qtrvsim: {
    ...COURSE,
    precedence: 'c',
    semicolon: 'comment',
    signStartsItem: false,
    autoAlign: 'data only',
    placement: 'source order',
    hashDirectives: 'always',
  },
};

/** A compiler's listing with the directives filtered out, as Compiler Explorer shows it. */
export const LISTING: Syntax = { ...GNU, placement: 'by kind', autoAlign: 'each label' };

/** For a file that is GNU's in all but that it leaves out commas, which GNU as would refuse. */
export const GNU_WITHOUT_COMMAS: Syntax = { ...GNU, signStartsItem: true, numericTarget: 'offset' };
