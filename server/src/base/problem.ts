/** Part of one source line. Lines and columns count from 1, in UTF-16 units; `endColumn` is exclusive. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
}

export type Severity = 'error' | 'warning' | 'information';

/** Something to tell the user about their input. */
export interface Problem {
  readonly severity: Severity;
  readonly message: string;
  /** Absent where there is no line to point at, as in an ELF file or a flag. */
  readonly span?: Span;
  /** The file at fault, where there is no span. */
  readonly file?: string;
  /** Other places that matter, such as the definition of the macro that failed. */
  readonly related?: readonly { readonly span: Span; readonly message: string }[];
  /** Texts that would mend the problem if they replaced the span, best first. */
  readonly replacements?: readonly string[];
}

/** Bad input, thrown where carrying on is pointless. The edges print it; anything else thrown is a bug. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly where: Pick<Problem, 'span' | 'file'> = {},
  ) {
    super(message);
  }

  get problem(): Problem {
    return { severity: 'error', message: this.message, ...this.where };
  }
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === 'error');
}

/** The form that compilers use: `file:line:column: error: message`. */
export function formatProblem({ span, file, severity, message, related = [] }: Problem): string {
  const at = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;
  return [
    `${span ? at(span) : (file ?? 'hunch')}: ${severity === 'information' ? 'note' : severity}: ${message}`,
    ...related.map((note) => `${at(note.span)}: note: ${note.message}`),
  ].join('\n');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What `make` gives, or undefined if it finds its input wrong. */
export function ifValid<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
