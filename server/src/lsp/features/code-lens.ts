import { Range, type CodeLens } from 'vscode-languageserver';
import { countWhile } from '../../base/arrays';
import { addressOf, counted, percent } from '../../base/numbers';
import type { View } from '../view';
import type { CodeFunction } from '../../analysis/language';

interface Sums {
  instructions: number;
  cycles: number;
  mispredicts: number;
  lostCycles: number;
}

/** The totals of each function that ran: its own instructions, without those of what it calls. */
export function codeLenses(view: View, canOpenPanel: boolean): CodeLens[] {
  const { run } = view.program;
  if (!run || !view.settings.editor.codeLens) return [];
  const { functions } = run.index;
  const sums = functions.map((): Sums => ({ instructions: 0, cycles: 0, mispredicts: 0, lostCycles: 0 }));
  const add = (pc: string, parts: Partial<Sums>): void => {
    const sum: Sums | undefined = sums[functionAt(functions, addressOf(pc))];
    if (sum) for (const key of Object.keys(parts) as (keyof Sums)[]) sum[key] += parts[key] ?? 0;
  };
  for (const { pc, instructions, cycles } of run.results.lines) add(pc, { instructions, cycles });
  for (const { pc, mispredicts, lostCycles } of run.results.branches)
    add(pc, { mispredicts, lostCycles: lostCycles ?? 0 });
  const lead = view.moment ? 'Whole run: ' : '';
  const mark = view.final?.caveat ? ` (${view.final.caveat})` : '';
  return functions.flatMap((place, i) => {
    const line = view.lineOf(place);
    if (line === undefined || sums[i].instructions === 0) return [];
    const title = lead + titleOf(sums[i], run.results.totals.cycles ?? 0) + mark;
    return {
      range: Range.create(line, 0, line, 0),
      command: { title, command: canOpenPanel ? 'hunch.openPanel' : '' },
    };
  });
}

function titleOf({ instructions, cycles, mispredicts, lostCycles }: Sums, allCycles: number): string {
  return [
    counted(instructions, 'instruction'),
    counted(cycles, 'cycle') + (cycles < allCycles ? ` (${percent(cycles, allCycles)})` : ''),
    counted(mispredicts, 'mispredict'),
    `${counted(lostCycles, 'cycle')} lost`,
  ].join(' · ');
}

/** The index of the function that holds the address, or -1. */
function functionAt(functions: readonly CodeFunction[], address: number): number {
  const last = countWhile(functions, ({ start }) => start <= address) - 1;
  return last >= 0 && address < functions[last].end ? last : -1;
}
