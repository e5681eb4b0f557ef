import type { Job } from '../run/job';
import { CallStack } from './call-stack';
import { cycleOf, travelToCycle } from './cycles';
import { atDepth, onLine, steppingLines } from './line-steps';
import { Search, type Triggers } from './search';
import { Timeline, type Sliced, type TimelineOptions } from './timeline';
import type { Hit, Trigger } from './trigger';
import { ANY_BRANCH, EVERY_STEP, atAddresses, atStep, onMispredict } from './triggers';

export type Direction = 'forward' | 'backward';
export const STRIDES = [
  'over',
  'in',
  'out',
  'instruction',
  'overInstruction',
  'cycle',
  'branch',
  'mispredict',
] as const;
export type Stride = (typeof STRIDES)[number];

/** How a move ended: where it was meant to, else at these breakpoints, else at an end of the run. */
export interface Arrival {
  readonly reached: boolean;
  readonly hits: readonly Hit[];
}

export interface NavigatorOptions extends Omit<TimelineOptions, 'follower'> {
  readonly breakpoints: Triggers;
  /** Told of each log point that is passed. */
  readonly log: (hit: Hit) => void;
  /** Whether a program that has run out of input may yet get more, so that a search should wait. */
  readonly expectsInput?: () => boolean;
}

/** Every way to move through a run, each in both directions. */
export class Navigator {
  readonly timeline: Timeline;
  readonly calls = new CallStack();
  private readonly search: Search;
  private readonly breakpoints: Triggers;
  /** Set by a move that ended on a cycle in which nothing need have retired. */
  private clock: { readonly step: number; readonly cycle: number } | undefined;

  constructor(job: Job, { breakpoints, log, expectsInput = () => false, ...options }: NavigatorOptions) {
    this.timeline = new Timeline(job, { ...options, follower: this.calls });
    this.search = new Search(this.timeline, log, expectsInput);
    this.breakpoints = breakpoints;
  }

  /** The clock cycle that has just ended. */
  get cycle(): number {
    return this.clock?.step === this.timeline.step ? this.clock.cycle : cycleOf(this.timeline);
  }

  /**
   * Runs from the start, perhaps only up to the first instruction or the first line. A breakpoint or log point on
   * the first instruction holds too.
   */
  *start(first?: 'instruction' | 'line'): Sliced<Arrival> {
    const goal = first ? this.goalOf(first === 'line' ? 'in' : first) : {};
    return yield* this.find('forward', goal, this.breakpoints, 0);
  }

  *continue(direction: Direction): Sliced<Arrival> {
    return yield* this.find(direction, {}, this.breakpoints);
  }

  /** Breakpoints on the way stop the strides of a plain debugger, but not those that look for something. */
  *step(stride: Stride, direction: Direction): Sliced<Arrival> {
    switch (stride) {
      case 'cycle':
        return yield* this.goToCycle(this.cycle + (direction === 'forward' ? 1 : -1));
      case 'branch':
        return yield* this.find(direction, ANY_BRANCH);
      case 'mispredict':
        return yield* this.find(direction, onMispredict(this.timeline.simulation));
      default:
        return yield* this.find(direction, this.goalOf(stride), this.breakpoints);
    }
  }

  /** Goes back to an earlier step, unless a breakpoint is on the way. */
  *backTo(step: number): Sliced<Arrival> {
    return yield* this.find('backward', atStep(step), this.breakpoints);
  }

  *goToPosition(position: number): Sliced<Arrival> {
    this.clock = undefined;
    yield* this.timeline.attempt(this.timeline.travelToPosition(position, true));
    return { reached: this.timeline.position === position, hits: [] };
  }

  *goToCycle(wanted: number): Sliced<Arrival> {
    const cycle = yield* this.timeline.attempt(travelToCycle(this.timeline, Math.max(wanted, 0)));
    // No instruction can retire after that cycle. Trying the next shows why: an exit, a fault or a wait.
    if (cycle < wanted) {
      const { folder } = this.timeline.simulation.job.io;
      const recorded = folder?.length;
      const arrival = yield* this.find('forward', EVERY_STEP);
      // If it only waited to make a file call, the way is open.
      return folder?.length === recorded ? arrival : yield* this.goToCycle(wanted);
    }
    this.clock = { step: this.timeline.step, cycle };
    return { reached: cycle === wanted, hits: [] };
  }

  /** Goes to just before the `execution`-th run, from 1, of the branch or jump at `pc`. */
  *goToExecution(pc: number, execution: number): Sliced<Arrival> {
    const { machine, probe } = this.timeline.simulation;
    const executions = (): number => probe.tally.executions(machine.sites.find(pc));
    this.timeline.rewindWhile(() => executions() < execution);
    let seen = executions();
    const { scan } = atAddresses([pc]);
    const goal: Trigger = {
      scan: (stretch, mark) => scan?.(stretch, (index) => ++seen === execution && mark(index)),
    };
    this.clock = undefined;
    return { reached: (yield* this.search.forward(() => [goal], 0)).length > 0, hits: [] };
  }

  private *find(
    direction: Direction,
    goal: Trigger,
    others: Triggers = () => [],
    earliest?: number,
  ): Sliced<Arrival> {
    this.clock = undefined;
    const triggers = (): Trigger[] => [goal, ...others()];
    const hits = yield* direction === 'forward'
      ? this.search.forward(triggers, earliest)
      : this.search.backward(triggers);
    return {
      reached: hits.some(({ trigger }) => trigger === goal),
      hits: hits.filter(({ trigger }) => trigger !== goal),
    };
  }

  /** From code without lines, a step goes on to some that has them. A program with none is stepped by instruction. */
  private goalOf(stride: Exclude<Stride, 'cycle' | 'branch' | 'mispredict'>): Trigger {
    const { calls } = this;
    const { job, machine } = this.timeline.simulation;
    if (stride === 'instruction') return EVERY_STEP;
    if (stride === 'overInstruction') return atDepth(calls, calls.depth);
    if (stride === 'out') return atDepth(calls, calls.depth - 1);
    const lines = steppingLines(job.program);
    const maxDepth = stride === 'over' ? calls.depth : Infinity;
    if (lines.rows.length === 0) return atDepth(calls, maxDepth);
    return onLine(lines, calls, lines.at(machine.hart.pc) ? maxDepth : Infinity);
  }
}
