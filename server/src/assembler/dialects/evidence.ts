import type { Site } from '../source/line';
import { outermost } from '../source/trace';

export type Clue =
  /** Written for one tool alone. */
  | 'gnu'
  | 'rars'
  | 'venus'
  | 'ripes'
  | 'qtrvsim'
  /** Written by a compiler, or by someone who knows GNU as well. */
  | 'compiler'
  /** Ripes has it and RARS does not. */
  | 'not rars'
  /** Ripes does not have it. */
  | 'not ripes'
  /** A habit of QtRvSim's courses. */
  | 'qtrvsim habit'
  /** Works in RARS too, but is meant for Ripes's memory. */
  | 'ripes habit'
  | 'low address'
  | 'asciiz'
  | 'org'
  | 'ebreak'
  | 'float'
  | 'qtrvsim device'
  | 'trap handler'
  | 'no commas'
  | 'numeric target'
  /** A section or alignment directive, or data between instructions: not a filtered listing. */
  | 'layout'
  | 'data after a function';

/** The signs of a dialect that were met in reading the sources, each where it was first met. */
export class Evidence {
  private readonly found = new Map<Clue, { deed: string; site: Site }>();

  /** `deed` follows "it", as in "uses .end_macro". */
  note(clue: Clue, deed: string, site: Site): void {
    if (!this.found.has(clue)) this.found.set(clue, { deed, site });
  }

  has(clue: Clue): boolean {
    return this.found.has(clue);
  }

  /** The first of these clues that was met, as a reason. */
  reason(...clues: Clue[]): string | undefined {
    const entry = clues.map((clue) => this.found.get(clue)).find(Boolean);
    return entry && because(entry.deed, entry.site);
  }
}

export function because(deed: string, site: Site): string {
  return `it ${deed} on line ${outermost(site).line.number}`;
}
