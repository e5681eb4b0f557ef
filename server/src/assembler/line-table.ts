import type { Span } from '../base/problem';

/** The code from `address` up to `address + size` came from this span. */
export interface LineRow extends Span {
  readonly address: number;
  readonly size: number;
}

/** Maps addresses to source lines and back. */
export class LineTable {
  /** By address. */
  readonly rows: readonly LineRow[];
  private byLine?: Map<string, LineRow[]>;

  constructor(rows: readonly LineRow[] = []) {
    this.rows = rows.filter((row) => row.size > 0).sort((a, b) => a.address - b.address);
  }

  at(address: number): LineRow | undefined {
    let low = 0;
    let high = this.rows.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.rows[middle].address <= address) low = middle + 1;
      else high = middle;
    }
    const row: LineRow | undefined = this.rows[low - 1];
    return row && address < row.address + row.size ? row : undefined;
  }

  /** All the code of one line, by address. */
  on(file: string, line: number): readonly LineRow[] {
    if (!this.byLine) {
      this.byLine = new Map();
      for (const row of this.rows) {
        const key = `${row.line}:${row.file}`;
        if (!this.byLine.get(key)?.push(row)) this.byLine.set(key, [row]);
      }
    }
    return this.byLine.get(`${line}:${file}`) ?? [];
  }
}
