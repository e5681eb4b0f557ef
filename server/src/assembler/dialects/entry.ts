import { nearest } from '../../base/nearest';
import { misspelt, quoted } from '../mistake';
import type { Pass } from '../pass';
import type { Position } from '../sections/section';
import type { AsmSymbol } from '../symbols/symbol';
import { makesNoCourseCall, type Verdict } from './detect';

export interface Entry {
  /** Undefined for the start of the text. */
  readonly at?: AsmSymbol | Position;
  readonly returns: boolean;
}

export function chooseEntry(pass: Pass, { dialect, syntax }: Verdict): Entry {
  const { entry } = pass.options;
  if (entry !== undefined) return { at: required(pass, entry), returns: entry !== '_start' };
  const [start, main] = [pass.find('_start'), pass.find('main')];
  if (syntax.gnuQuirks) return { at: start ?? main, returns: !start };
  if (dialect === 'qtrvsim') return { returns: false };
  if (dialect === 'venus' && main?.exported) return { at: main, returns: true };

  const at = pass.origins.first;
  if (pass.options.dialect) return { at, returns: false };
  // The simulator would run into the subroutine and crash, unless it was set to start at main.
  const meant = start ?? main;
  const returns = pass.tracker.hasReturn && makesNoCourseCall(pass, dialect);
  return { at: meant && !pass.startsBefore(meant) ? meant : at, returns };
}

function required(pass: Pass, name: string): AsmSymbol {
  const symbol = pass.find(name);
  if (symbol) return symbol;
  const labels = pass.symbols().filter(({ position }) => position);
  const names = labels.map((label) => label.name);
  throw misspelt(`the entry ${quoted(name)} is not defined`, undefined, nearest(name, names));
}
