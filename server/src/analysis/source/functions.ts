import { locate, type Program, type ProgramSymbol } from '../../program/program';

export interface CodeFunction {
  /** Absent for code at the entry point that has no label. */
  readonly name?: string;
  readonly file: string;
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

/**
 * The program's code, cut into functions, by address. Few people write `.type`, so a label also starts one if
 * it is global, called or the entry point.
 */
export function functionsOf(program: Program, called: ReadonlySet<string>): CodeFunction[] {
  const starts = new Map<number, ProgramSymbol | undefined>([[program.entry, undefined]]);
  for (const symbol of program.symbols) {
    const { kind, name, value, global } = symbol;
    const isStart =
      kind === 'function' || (kind === 'label' && (global || called.has(name) || value === program.entry));
    if (isStart && !name.startsWith('.L') && !starts.get(value)) starts.set(value, symbol);
  }
  const addresses = [...starts.keys()].sort((a, b) => a - b);
  return addresses.flatMap((start, i) => {
    const symbol = starts.get(start);
    const first = locate(program, start);
    if (!first) return [];
    const { file, line } = (program.lines.at(start) && symbol?.span) ?? first;
    const end = Math.min(addresses[i + 1] ?? Infinity, symbol?.size ? start + symbol.size : Infinity);
    return [{ name: symbol?.name, file, line, start, end }];
  });
}
