import { grown } from '../../base/arrays';
import type { Span } from '../../base/problem';
import { type LineRow, LineTable } from '../../program/line-table';
import type { Site } from '../source/line';
import { outermost, spanOf } from '../source/trace';
import type { Fragment, Position } from './section';

/** Which statement made each stretch of code. */
export class Origins {
  private readonly statements = new Stretches();
  /** Each statement of a macro's body, at each use. */
  private readonly inMacros = new Stretches();
  private latestUse?: Site;

  /** Where the first statement's code starts. */
  get first(): Position | undefined {
    return this.statements.start;
  }

  /** Where the last statement's code ends. */
  get last(): Position | undefined {
    return this.statements.end;
  }

  /** All that one use of a macro makes is one stretch. */
  add(statement: Site, fragment: Fragment, offset: number, endFragment: Fragment, source?: Span): void {
    const { statements } = this;
    const site = outermost(statement);
    if (site === this.latestUse && statements.endsAt(fragment, offset, source))
      statements.extend(endFragment);
    else statements.add(spanOf(site), fragment, offset, endFragment, source);
    this.latestUse = site;
    if (site !== statement) this.inMacros.add(spanOf(statement), fragment, offset, endFragment);
  }

  /** Once the sections are placed. */
  tables(): { lines: LineTable; sourceLines: LineTable; macroLines: LineTable } {
    const { statements, inMacros } = this;
    return {
      lines: new LineTable(() => statements.rows()),
      sourceLines: new LineTable(() => statements.sourceRows()),
      macroLines: new LineTable(() => inMacros.rows()),
    };
  }
}

/** What consecutive stretches have in common. */
interface Setting {
  readonly file: string;
  readonly fragment: Fragment;
  readonly endFragment: Fragment;
  /** The C line, from `.loc`. */
  readonly source: Span | undefined;
}

const [LINE, COLUMN, END_COLUMN, OFFSET, END_OFFSET, SETTING, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/** Nearly every line makes a stretch, so they are numbers in one array, which the collector never copies. */
class Stretches {
  private fields = new Uint32Array(0);
  private length = 0;
  private readonly settings: Setting[] = [];
  private latest?: Setting;

  get start(): Position | undefined {
    return this.latest && { fragment: this.settings[0].fragment, offset: this.fields[OFFSET] };
  }

  get end(): Position | undefined {
    const { latest, fields, length } = this;
    return latest && { fragment: latest.endFragment, offset: fields[length - FIELDS + END_OFFSET] };
  }

  endsAt(fragment: Fragment, offset: number, source: Span | undefined): boolean {
    const { end } = this;
    return end?.fragment === fragment && end.offset === offset && this.latest!.source === source;
  }

  /** The stretch ends where `endFragment` does now. */
  add(span: Span, fragment: Fragment, offset: number, endFragment: Fragment, source?: Span): void {
    const at = this.length;
    this.length += FIELDS;
    const fields = (this.fields = grown(this.fields, this.length));
    fields[at + LINE] = span.line;
    fields[at + COLUMN] = span.column;
    fields[at + END_COLUMN] = span.endColumn;
    fields[at + OFFSET] = offset;
    this.finish(span.file, fragment, endFragment, source);
  }

  /** Makes the last stretch end where `endFragment` does now. */
  extend(endFragment: Fragment): void {
    const { file, fragment, source } = this.latest!;
    this.finish(file, fragment, endFragment, source);
  }

  rows(): LineRow[] {
    const { fields } = this;
    const rows: LineRow[] = [];
    this.forEach((at, { file }, address, end) => {
      const line = fields[at + LINE];
      const column = fields[at + COLUMN];
      rows.push({ file, line, column, endColumn: fields[at + END_COLUMN], address, size: end - address });
    });
    return rows;
  }

  /** Adjacent stretches under one `.loc` make one row. */
  sourceRows(): LineRow[] {
    const rows: LineRow[] = [];
    let previous: Span | undefined;
    this.forEach((_at, { source }, start, end) => {
      const latest = source === previous ? rows.at(-1) : undefined;
      previous = source;
      if (!source) return;
      const address = latest && latest.address + latest.size === start ? rows.pop()!.address : start;
      const { file, line, column, endColumn } = source;
      rows.push({ file, line, column, endColumn, address, size: end - address });
    });
    return rows;
  }

  private finish(file: string, fragment: Fragment, endFragment: Fragment, source: Span | undefined): void {
    const { latest, settings, fields, length } = this;
    const isSame =
      latest?.fragment === fragment &&
      latest.endFragment === endFragment &&
      latest.source === source &&
      latest.file === file;
    if (!isSame) settings.push((this.latest = { file, fragment, endFragment, source }));
    fields[length - FIELDS + END_OFFSET] = endFragment.length;
    fields[length - FIELDS + SETTING] = settings.length - 1;
  }

  private forEach(visit: (at: number, setting: Setting, address: number, end: number) => void): void {
    const { fields, settings, length } = this;
    for (let at = 0; at < length; at += FIELDS) {
      const setting = settings[fields[at + SETTING]];
      const { fragment, endFragment } = setting;
      visit(
        at,
        setting,
        fragment.address + fields[at + OFFSET],
        endFragment.address + fields[at + END_OFFSET],
      );
    }
  }
}
