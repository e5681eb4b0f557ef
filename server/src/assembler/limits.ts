import type { SourceFile } from '../base/files';
import { grouped, MEBIBYTE, MOST_MEMORY } from '../base/numbers';
import { splitLines } from '../base/text';
import type { AssembleOptions } from './assembly';
import { Abort } from './mistake';
import type { Site } from './source/line';

/** Bounds on runaway input, far above what real programs need. */
export const LIMITS = {
  errors: 1000,
  /** Macros, repeats and includes inside one another. */
  nesting: 200,
  /** Parentheses, operators and symbols defined by other symbols. */
  expressionDepth: 500,
  /** Lines made by macros, repeats and includes: the default for `AssembleOptions.maxLines`. */
  lines: 2_000_000,
  /** The default for `AssembleOptions.maxBytes`. */
  bytes: 256 * MEBIBYTE,
} as const;

/** What is allowed for each line of the limit, so that one option raises them all. */
const PER_LINE = {
  characters: 20,
  /** Symbols, sections, and places whose bytes depend on an address. */
  records: 0.5,
  /** Visits to symbols that are defined by expressions, and tokens moved by the preprocessor. */
  steps: 5,
};

/** Something that an assembly can run out of. */
export class Allowance {
  private used = 0;

  constructor(
    private readonly limit: number,
    private readonly complaint: (limit: string) => string,
  ) {}

  spend(amount: number, site: Site | undefined): void {
    this.check(amount, site);
    this.used += amount;
  }

  check(amount: number, site: Site | undefined): void {
    if (this.used + amount > this.limit) throw new Abort(this.complaint(grouped(this.limit)), site);
  }
}

export class Budget {
  readonly lines: Allowance;
  readonly characters: Allowance;
  readonly records: Allowance;
  readonly steps: Allowance;
  readonly bytes: Allowance;

  constructor({ maxLines = LIMITS.lines, maxBytes = LIMITS.bytes }: AssembleOptions) {
    const growing = (perLine: number, subject: string, unit: string): Allowance =>
      new Allowance(
        Math.ceil(perLine * maxLines),
        (limit) => `${subject} more than the limit of ${limit} ${unit}; if that is meant, raise max-lines`,
      );
    this.lines = growing(1, 'macros, repeats and includes expand to', 'lines');
    this.characters = growing(PER_LINE.characters, 'macros, repeats and includes expand to', 'characters');
    this.records = growing(PER_LINE.records, 'the program has', 'symbols and references to them');
    this.steps = growing(PER_LINE.steps, 'working out macros and symbols takes', 'steps');
    const advice = maxBytes < MOST_MEMORY ? 'if that is meant, raise max-memory' : 'there can be no more';
    this.bytes = new Allowance(
      maxBytes,
      (limit) => `the program is larger than the limit of ${limit} bytes; ${advice}`,
    );
  }

  /** For a line that is not the user's own typing. */
  spendLine(length: number, site: Site): void {
    this.lines.spend(1, site);
    this.characters.spend(length, site);
  }

  spendFile({ text }: SourceFile, site: Site): void {
    this.characters.spend(text.length, site);
    this.lines.spend(splitLines(text).length, site);
  }
}
