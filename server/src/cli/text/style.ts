import { isatty } from 'node:tty';
import picocolors from 'picocolors';
import { grouped } from '../../base/numbers';

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;

/** Unlike the library's default, this leaves CI logs and Windows pipes plain. */
export const colors = picocolors.createColors(
  !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isatty(1) && TERM !== 'dumb'),
);

/** A count, or a dash for what cannot be known. */
export function figure(value: number | null, decimals = 0): string {
  return value === null ? '-' : decimals > 0 ? value.toFixed(decimals) : grouped(value);
}

/** Lines of aligned columns. `align` has an `l` or an `r` for each. */
export function columns(rows: readonly (readonly string[])[], align: string): string[] {
  const widths = [...align].map((_, i) => rows.reduce((most, row) => Math.max(most, row[i]?.length ?? 0), 0));
  return rows.map((row) =>
    row
      .map((cell, i) => (align[i] === 'r' ? cell.padStart(widths[i]) : cell.padEnd(widths[i])))
      .join('  ')
      .trimEnd(),
  );
}
