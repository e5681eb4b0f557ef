import type { Diagnosis } from '../../predictors/predictor';
import type { Regularity } from './regularity';

/** What was true of one direction miss. Which cause that amounts to depends on the whole run. */
export const enum Clue {
  /** The twin was right, and another branch shares the real entry. */
  TwinRight = 1,
  /** The same predictor with immediate updates was right. */
  ImmediateRight = 2,
  /** It ended a run of three or more of the opposite outcome. */
  EndsRun = 4,
  Taken = 8,
  /** Comes without any other clue. */
  Cold = 16,
}

/** One branch's direction misses, counted by their clues. */
export class DirectionMisses {
  readonly counts: number[] = new Array<number>(Clue.Cold + 1).fill(0);
  /** The clues of the latest miss, or -1. */
  latest = -1;

  readonly twin = new Contest();
  readonly immediate = new Contest();
  /** The branch that it most often shares an entry with, by running majority vote. */
  rival = NaN;
  table = '';
  index = -1;
  private lead = 0;
  /** The latest finding on its sample, and the sample's version then. */
  regularity: Regularity | undefined = undefined;
  judged = -1;

  voteFor({ rival, table, index }: Diagnosis): void {
    if (this.lead === 0 || rival === this.rival) {
      this.rival = rival;
      this.table = table;
      this.index = index;
      this.lead++;
    } else this.lead--;
  }
}

/** A shadow against the real predictor, over the executions on which they differed. */
class Contest {
  private wins = 0;
  private losses = 0;

  note(won: boolean): void {
    if (won) this.wins++;
    else this.losses++;
  }

  /** Whether its wins are within two standard deviations of what tossing a coin would give. */
  get isLuck(): boolean {
    return this.losses > 0 && this.wins - this.losses <= 2 * Math.sqrt(this.wins + this.losses);
  }
}
