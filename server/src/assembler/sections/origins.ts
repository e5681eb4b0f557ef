import { grown } from '../../base/arrays';
import type { Span } from '../../base/problem';
import { type LineRow, LineTable } from '../../program/line-table';
import type { Site } from '../source/line';
import { outermost, spanOf } from '../source/trace';
import type { Fragment, Position } from './section';

/** What consecutive stretches have in common. */
interface Setting {
  readonly file: string;
  readonly fragment: Fragment;
  readonly endFragment: Fragment;
  /** The outermost use of the macro that made them. */
  readonly use: Span | undefined;
  /** The C line, from `.loc`. */
  readonly source: Span | undefined;
}

const [LINE, COLUMN, END_COLUMN, OFFSET, END_OFFSET, SETTING, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/** Which statement made each stretch of code. */
export class Origins {
  /** Nearly every line makes a stretch, so they are numbers in one array, which the collector never copies. */
  private fields = new Uint32Array(0);
  private length = 0;
  private readonly settings: Setting[] = [];
  private latest?: Setting;
  private latestUse?: Site;

  /** Where the first statement's code starts. */
  get first(): Position | undefined {
    return this.latest && { fragment: this.settings[0].fragment, offset: this.fields[OFFSET] };
  }

  /** Where the last statement's code ends. */
  get last(): Position | undefined {
    const { latest, fields, length } = this;
    return latest && { fragment: latest.endFragment, offset: fields[length - FIELDS + END_OFFSET] };
  }

  /** The stretch ends where `endFragment` does now. */
  add(statement: Site, fragment: Fragment, offset: number, endFragment: Fragment, source?: Span): void {
    const { latest, settings, length: at } = this;
    const { file, line, column, endColumn } = spanOf(statement);
    const useSite = statement.line.use && outermost(statement);
    const use = useSite === this.latestUse ? latest?.use : useSite && spanOf(useSite);
    const isSamePlace = latest?.fragment === fragment && latest.endFragment === endFragment;
    if (!isSamePlace || latest.file !== file || latest.use !== use || latest.source !== source) {
      settings.push((this.latest = { file, fragment, endFragment, use, source }));
    }
    this.latestUse = useSite;
    this.length += FIELDS;
    const fields = (this.fields = grown(this.fields, this.length));
    fields[at + LINE] = line;
    fields[at + COLUMN] = column;
    fields[at + END_COLUMN] = endColumn;
    fields[at + OFFSET] = offset;
    fields[at + END_OFFSET] = endFragment.length;
    fields[at + SETTING] = settings.length - 1;
  }

  /** Once the sections are placed. */
  tables(): { lines: LineTable; sourceLines: LineTable; macroLines: LineTable } {
    return {
      lines: new LineTable(() => this.rows(({ use }, statement) => use ?? statement)),
      sourceLines: new LineTable(() => this.rows(({ source }) => source)),
      macroLines: new LineTable(() => this.rows(({ use }, statement) => use && statement)),
    };
  }

  /** Adjacent stretches under one `.loc` make one row where `choose` gives them the very same span. */
  private rows(choose: (setting: Setting, statement: Span) => Span | undefined): LineRow[] {
    const { fields, settings, length } = this;
    const rows: LineRow[] = [];
    let previous: { span?: Span; source?: Span; end?: number } = {};
    for (let at = 0; at < length; at += FIELDS) {
      const setting = settings[fields[at + SETTING]];
      const { file, fragment, endFragment, source } = setting;
      const [line, column, endColumn] = [fields[at + LINE], fields[at + COLUMN], fields[at + END_COLUMN]];
      const span = choose(setting, { file, line, column, endColumn });
      const start = fragment.address + fields[at + OFFSET];
      const end = endFragment.address + fields[at + END_OFFSET];
      const continues = span === previous.span && source === previous.source && start === previous.end;
      if (span) rows.push(rowOf(span, continues ? rows.pop()!.address : start, end));
      previous = { span, source, end };
    }
    return rows;
  }
}

function rowOf({ file, line, column, endColumn }: Span, address: number, end: number): LineRow {
  return { file, line, column, endColumn, address, size: end - address };
}
