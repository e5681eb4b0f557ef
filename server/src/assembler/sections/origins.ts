import type { Span } from '../../base/problem';
import { type LineRow, LineTable } from '../line-table';
import type { Site } from '../source/line';
import { outermost, spanOf } from '../source/trace';
import { addressOf, type Fragment, type Position } from './section';

/** There is one for nearly every line, so it is flat. As a position, it is where its code starts. */
interface Origin extends Span, Position {
  endFragment: Fragment;
  endOffset: number;
  /** The C line, from `.loc`. */
  readonly source?: Span;
}

/** Which statement made each stretch of code. */
export class Origins {
  private readonly list: Origin[] = [];
  /** Each statement of a macro's body, at each use. */
  private readonly inMacros: Origin[] = [];
  private latestUse?: Site;

  /** Where the first statement's code starts. */
  get first(): Position | undefined {
    return this.list[0];
  }

  /** Where the last statement's code ends. */
  get last(): Position | undefined {
    const origin = this.list.at(-1);
    return origin && { fragment: origin.endFragment, offset: origin.endOffset };
  }

  /** All that one use of a macro makes is one stretch. */
  add(statement: Site, fragment: Fragment, offset: number, endFragment: Fragment, source?: Span): void {
    const site = outermost(statement);
    const latest = site === this.latestUse ? this.list.at(-1) : undefined;
    const endOffset = endFragment.length;
    this.latestUse = site;
    if (latest?.endFragment === fragment && latest.endOffset === offset && latest.source === source) {
      latest.endFragment = endFragment;
      latest.endOffset = endOffset;
    } else {
      this.list.push(originOf(site, fragment, offset, endFragment, source));
    }
    if (site !== statement) this.inMacros.push(originOf(statement, fragment, offset, endFragment));
  }

  /** Once the sections are placed. */
  tables(): { lines: LineTable; sourceLines: LineTable; macroLines: LineTable } {
    const rows: LineRow[] = [];
    const sourceRows: LineRow[] = [];
    let previous: Span | undefined;
    for (const origin of this.list) {
      const { source } = origin;
      const address = addressOf(origin);
      const end = endOf(origin);
      rows.push(rowOf(origin, address, end));
      const latest = source === previous ? sourceRows.at(-1) : undefined;
      const continues = source && latest && latest.address + latest.size === address;
      if (source) sourceRows.push(rowOf(source, continues ? sourceRows.pop()!.address : address, end));
      previous = source;
    }
    const macroRows = this.inMacros.map((origin) => rowOf(origin, addressOf(origin), endOf(origin)));
    return {
      lines: new LineTable(rows),
      sourceLines: new LineTable(sourceRows),
      macroLines: new LineTable(macroRows),
    };
  }
}

function originOf(
  site: Site,
  fragment: Fragment,
  offset: number,
  endFragment: Fragment,
  source?: Span,
): Origin {
  const { file, line, column, endColumn } = spanOf(site);
  return {
    file,
    line,
    column,
    endColumn,
    fragment,
    offset,
    endFragment,
    endOffset: endFragment.length,
    source,
  };
}

function endOf({ endFragment, endOffset }: Origin): number {
  return endFragment.address + endOffset;
}

function rowOf({ file, line, column, endColumn }: Span, address: number, end: number): LineRow {
  return { file, line, column, endColumn, address, size: end - address };
}
