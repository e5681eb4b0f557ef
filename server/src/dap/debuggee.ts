import { Inspector } from '../analysis/views/inspector';
import type { Job } from '../analysis/run/job';
import { stopProblem } from '../analysis/report/run-problems';
import type { Simulation } from '../analysis/run/simulation';
import type { Moment } from '../analysis/views/moment';
import { Navigator } from '../analysis/timeline/navigator';
import { observe } from '../analysis/views/moment';
import type { Timeline } from '../analysis/timeline/timeline';
import type { Trigger } from '../analysis/timeline/trigger';
import { InputError, type Problem } from '../base/problem';
import { HeldOutput, type Print, type TypedInput } from './console';
import { Names } from '../analysis/expressions/names';
import type { Place, Value } from '../analysis/expressions/value';
import type { HeldFolder } from './held-folder';
import { Labels } from '../program/labels';
import type { Launched } from './launch';

export interface DebuggeeOptions {
  readonly breakpoints: () => readonly Trigger[];
  readonly print: Print;
  /** False where the program only runs. */
  readonly causes: boolean;
}

/** One run of the program under the debugger, from launch or restart to its end. */
export class Debuggee {
  readonly job: Job;
  readonly input: TypedInput;
  readonly navigator: Navigator;
  readonly timeline: Timeline;
  readonly simulation: Simulation;
  readonly inspector: Inspector;
  readonly labels: Labels;
  readonly names: Names;
  private readonly output: HeldOutput;
  private readonly folder: HeldFolder | undefined;
  private readonly print: Print;
  private furthest = 0;
  private observed: Moment | undefined;

  constructor({ job, input, folder }: Launched, { breakpoints, print, causes }: DebuggeeOptions) {
    this.job = job;
    this.input = input;
    this.folder = folder;
    this.print = print;
    this.output = new HeldOutput(print);
    this.navigator = new Navigator(job, {
      breakpoints,
      causes,
      expectsInput: () => this.expectsInput,
      write: this.output.write,
      state: folder?.files,
      log: ({ text }) => {
        this.printOutput();
        print(`${text}\n`, 'console');
      },
    });
    this.timeline = this.navigator.timeline;
    this.simulation = this.timeline.simulation;
    this.inspector = new Inspector(this.timeline);
    this.labels = new Labels(job.program);
    this.names = new Names(this.simulation, this.labels);
  }

  get expectsInput(): boolean {
    return this.input.isOpen && !this.job.inputPath;
  }

  /** Why the program cannot go on from the present, if it cannot and has not exited. */
  get failure(): Problem | undefined {
    const { stop, hart } = this.simulation.machine;
    if (!stop || stop.reason === 'exit' || (stop.reason === 'input' && this.expectsInput)) return undefined;
    const problem = stopProblem(this.job, stop, hart);
    // The usual advice, on where to put more input, is not for one who has just ended it.
    const message = stop.reason === 'input' && !this.job.inputPath ? stop.message : problem.message;
    return { ...problem, severity: 'error', message };
  }

  /** As of the latest stop or edit. */
  get moment(): Moment {
    return this.observed ?? this.observe();
  }

  /** Takes note of a new present. Its changes are those since the step `since`. */
  observe(since = this.timeline.step - 1): Moment {
    this.furthest = Math.max(this.furthest, this.timeline.position);
    return (this.observed = observe(this.navigator, since, this.furthest));
  }

  /** Lets out what the program has printed up to the present. */
  printOutput(): void {
    this.output.printUpTo(this.outputLength);
  }

  /** Lets out what the program has printed, and the files that it has written, up to the present. */
  publish(): void {
    this.printOutput();
    for (const path of this.folder?.flush() ?? []) this.print(`Cannot write ${path}.\n`, 'stderr');
  }

  assign({ write }: Place, value: Value): void {
    if (!write) throw new InputError('this cannot be changed');
    this.edit(() => write(value));
  }

  edit(apply: () => void): void {
    this.timeline.edit(apply);
    this.output.dropAfter(this.outputLength);
    this.furthest = this.timeline.position;
    this.observe(this.timeline.step);
  }

  private get outputLength(): number {
    const { stdout, stderr } = this.simulation.output;
    return stdout.length + stderr.length;
  }
}
