import { countWhile, groupBy } from '../base/arrays';
import type { Span } from '../base/problem';

/** The code from `address` up to `address + size` came from this span. */
export interface LineRow extends Span {
  readonly address: number;
  readonly size: number;
}

/** Maps addresses to source lines and back. */
export class LineTable {
  private sorted?: readonly LineRow[];
  private byLine?: Map<string, LineRow[]>;

  /** A function is called when the rows are first needed, which for most runs and for ELF output is never. */
  constructor(private given: readonly LineRow[] | (() => readonly LineRow[]) = []) {}

  /** By address. */
  get rows(): readonly LineRow[] {
    if (!this.sorted) {
      const rows = typeof this.given === 'function' ? this.given() : this.given;
      this.given = this.sorted = rows.filter((row) => row.size > 0).sort((a, b) => a.address - b.address);
    }
    return this.sorted;
  }

  at(address: number): LineRow | undefined {
    const { rows } = this;
    const row: LineRow | undefined = rows[countWhile(rows, (row) => row.address <= address) - 1];
    return row && address < row.address + row.size ? row : undefined;
  }

  /** All the code of one line, by address. */
  on(file: string, line: number): readonly LineRow[] {
    this.byLine ??= groupBy(this.rows, (row) => `${row.line}:${row.file}`);
    return this.byLine.get(`${line}:${file}`) ?? [];
  }
}
