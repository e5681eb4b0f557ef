import type { SourceFile } from '../base/files';
import { grouped } from '../base/numbers';
import { splitLines } from '../base/text';
import { Abort } from './mistake';
import type { Site } from './source/line';

/** Bounds on runaway input, far above what real programs need. */
export const LIMITS = {
  errors: 1000,
  /** Macros, repeats and includes inside one another. */
  nesting: 200,
  /** Parentheses, operators and symbols defined by other symbols. */
  expressionDepth: 500,
  /** Lines made by macros, repeats and includes. */
  lines: 2_000_000,
  /** Their length together. */
  characters: 40_000_000,
  /** Symbols, sections, and places whose bytes depend on an address. */
  records: 1_500_000,
  /** Visits to symbols that are defined by expressions, and tokens moved by the preprocessor. */
  steps: 10_000_000,
  /** The default for `AssembleOptions.maxBytes`. */
  bytes: 256 * 2 ** 20,
} as const;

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
  readonly lines = new Allowance(
    LIMITS.lines,
    (limit) => `macros, repeats and includes expand to more than the limit of ${limit} lines`,
  );
  readonly characters = new Allowance(
    LIMITS.characters,
    (limit) => `macros, repeats and includes expand to more than the limit of ${limit} characters`,
  );
  readonly records = new Allowance(
    LIMITS.records,
    (limit) => `the program has more than the limit of ${limit} symbols and references to them`,
  );
  readonly steps = new Allowance(
    LIMITS.steps,
    (limit) => `working out macros and symbols takes more than the limit of ${limit} steps`,
  );
  readonly bytes: Allowance;

  constructor(maxBytes: number = LIMITS.bytes) {
    this.bytes = new Allowance(maxBytes, (limit) => `the program is larger than the limit of ${limit} bytes`);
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
