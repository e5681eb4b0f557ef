import type { SourceFile } from '../../base/files';
import { splitLines } from '../../base/text';

/** A line or a statement, which remembers where its text came from. */
export class Line {
  constructor(
    /** Only the part from `start` counts. What precedes it is kept so that indices stay columns. */
    readonly text: string,
    readonly start: number,
    readonly file: string,
    readonly number: number,
    /** Present if `text` is not as it stands in the file. */
    readonly rewrite?: { readonly source: Line; readonly edits: readonly Edit[] },
    /** Present if this came out of a macro's body. */
    readonly use?: MacroUse,
  ) {}

  get site(): Site {
    const body = this.text.slice(this.start);
    const end = this.start + body.trimEnd().length;
    return { line: this, start: Math.min(end, this.text.length - body.trimStart().length), end };
  }

  /** The same line with another text, in which each character has kept its place. */
  showing(text: string, start = this.start): Line {
    return new Line(text, start, this.file, this.number, this.rewrite, this.use);
  }

  /** The edits are in order and do not overlap. */
  edited(edits: readonly Edit[], use = this.use): Line {
    if (edits.length === 0) {
      return use === this.use
        ? this
        : new Line(this.text, this.start, this.file, this.number, this.rewrite, use);
    }
    let text = '';
    let done = this.start;
    for (const edit of edits) {
      text += this.text.slice(done, edit.start) + edit.text;
      done = edit.end;
    }
    return new Line(text + this.text.slice(done), 0, this.file, this.number, { source: this, edits }, use);
  }
}

/** Part of a line, by indices into its text. */
export interface Site {
  readonly line: Line;
  readonly start: number;
  readonly end: number;
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** Where the user wrote `text`, as for a macro's argument. */
  readonly copyOf?: Site;
  /** The `#define` or `.eqv` that gave `text`. */
  readonly definition?: Site;
  /** Whether `text` is only another name for a macro's own label. */
  readonly renames?: boolean;
}

export interface MacroUse {
  readonly name: string;
  readonly site: Site;
}

export function textOf({ line, start, end }: Site): string {
  return line.text.slice(start, end);
}

/** One at a time, so that the lines of a large file need not all be held at once. */
export function* linesOf({ path, text: written }: SourceFile): Generator<Line> {
  const text = written.includes('\r') ? splitLines(written).join('\n') : written;
  for (let start = 0, number = 1; start <= text.length; number++) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    yield new Line(text.slice(start, end), 0, path, number);
    start = end + 1;
  }
}
