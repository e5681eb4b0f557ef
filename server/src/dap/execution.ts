import type { Arrival, Direction, Stride, Sliced } from '../analysis/debugging';
import { stopProblem } from '../analysis/session';
import { InputError, formatProblem, messageOf } from '../base/problem';
import type { Breakpoints } from './breakpoints/breakpoints';
import type { Client } from './client';
import type { Debuggee } from './debuggee';
import { MOMENT_EVENT, RESUMED_EVENT } from './protocol';
import { Runner } from './runner';
import { explainStop, type Move, type StopReason } from './stops';

export const THREAD = { id: 1, name: 'hart 0' };

/** As `hunch run` exits when the program cannot go on. */
const FAILED = 125;
const END_OF_INPUT = '^D';

/** Moves one debuggee, and tells the client where it stops or that it has ended. */
export class Execution {
  /** Undefined while the program runs, and once it has ended. */
  stopped: StopReason | undefined;
  private readonly runner = new Runner();
  private hasEnded = false;
  /** The latest steps over, so that Step Back undoes each as a whole. */
  private stepsOver: { readonly stride: Stride; readonly from: number; readonly to: number }[] = [];

  constructor(
    private readonly debuggee: Debuggee,
    private readonly breakpoints: Breakpoints,
    private readonly client: Client,
    private readonly noDebug: boolean,
    private readonly onStop: () => void,
  ) {}

  get running(): boolean {
    return this.runner.running;
  }

  start(stopAt?: 'instruction' | 'line'): void {
    const work = this.debuggee.navigator.start(stopAt);
    this.move(work, { reason: 'entry' });
  }

  /** Lets a step that has been asked for happen, so that a client need not wait for one to ask for more. */
  catchUp(): void {
    this.runner.catchUp();
  }

  /** Going on from a fault ends the session, as it would end the program. */
  continue(direction: Direction): void {
    this.runner.cancel();
    const { navigator, simulation, failure } = this.debuggee;
    const isOver = direction === 'forward' && (failure || simulation.machine.stop?.reason === 'exit');
    if (isOver) this.run(already(), () => this.exit());
    else this.move(navigator.continue(direction), {});
  }

  step(stride: Stride, direction: Direction): void {
    const { navigator, timeline } = this.debuggee;
    const looksAhead = stride === 'branch' || stride === 'mispredict';
    const sought = looksAhead ? `${direction === 'forward' ? 'later' : 'earlier'} ${stride}` : undefined;
    this.runner.cancel();
    const from = timeline.step;
    this.move(navigator.step(stride, direction), { sought }, () => {
      this.stepsOver = this.stepsOver.filter(({ to }) => to <= Math.min(from, timeline.step));
      const isOver = stride === 'over' || stride === 'overInstruction';
      if (isOver && direction === 'forward' && from < timeline.step) {
        this.stepsOver.push({ stride, from, to: timeline.step });
      }
      return looksAhead || direction === 'backward' ? undefined : from;
    });
  }

  /** Goes back a line or an instruction, into the call before it, unless the user has just stepped over that call. */
  stepBack(stride: 'in' | 'instruction'): void {
    const over = stride === 'in' ? 'over' : 'overInstruction';
    const { navigator, timeline } = this.debuggee;
    this.runner.cancel();
    const undone = this.stepsOver.at(-1);
    if (undone?.stride !== over || undone.to !== timeline.step) return this.step(stride, 'backward');
    this.stepsOver.pop();
    this.move(navigator.backTo(undone.from), {});
  }

  goTo(work: Sliced<Arrival>, sought: string): void {
    this.stepsOver = [];
    this.move(work, { sought });
  }

  pause(): void {
    if (!this.running || this.noDebug) return;
    this.run(already(), () => this.stop(() => ({ reason: 'pause' })));
  }

  /** Takes a line of input from the console. */
  type(line: string): void {
    const { input, job } = this.debuggee;
    if (job.inputPath) throw new InputError(`the program's input comes from ${job.inputPath}`);
    if (!input.isOpen) throw new InputError(`the input has been ended with ${END_OF_INPUT}`);
    if (line.trim() === END_OF_INPUT) input.end();
    else input.add(line);
    this.runner.wake();
  }

  /** Stops all work, without a word to the client. */
  abandon(): void {
    this.runner.cancel();
    this.hasEnded = true;
    this.stopped = undefined;
  }

  /** `arrived` may give the step since which changes are to be shown. */
  private move(work: Sliced<Arrival>, move: Move, arrived?: () => number | undefined): void {
    const { debuggee, breakpoints } = this;
    this.run(work, (arrival) => {
      const hasExited = debuggee.simulation.machine.stop?.reason === 'exit';
      const isOver = hasExited && !move.sought && !arrival.reached && arrival.hits.length === 0;
      if (this.noDebug || (isOver && !breakpoints.stopsAtExit)) return this.exit();
      this.stop(() => explainStop(debuggee, breakpoints, move, arrival), arrived?.());
    });
    this.client.send(RESUMED_EVENT);
  }

  private run<T>(work: Sliced<T>, done: (result: T) => void): void {
    if (this.hasEnded) throw new InputError('the program has ended');
    let hasAsked = false;
    this.stopped = undefined;
    this.runner.start({
      work,
      done,
      progress: (waitsForInput) => {
        this.debuggee.printOutput();
        if (!waitsForInput || hasAsked) return;
        hasAsked = true;
        this.client.print(
          `The program waits for input. Type a line here, or ${END_OF_INPUT} to end it.\n`,
          'console',
        );
      },
      failed: (error) => {
        const problem =
          error instanceof InputError ? formatProblem(error.problem) : `hunch: ${messageOf(error)}`;
        this.client.print(`${problem}\n`, 'stderr');
        this.end(FAILED);
      },
    });
  }

  /** `explain` may read the new moment. */
  private stop(explain: () => StopReason, since?: number): void {
    this.debuggee.printOutput();
    this.client.send(MOMENT_EVENT, this.debuggee.observe(since));
    const { exception, inMacro, ...body } = (this.stopped = explain());
    if (body.text && !exception) this.client.print(`${body.text}\n`, 'console');
    this.client.send('stopped', { ...body, threadId: THREAD.id, allThreadsStopped: true });
    this.onStop();
  }

  private exit(): void {
    const { failure, simulation } = this.debuggee;
    const { stop } = simulation.machine;
    this.debuggee.printOutput();
    if (stop?.reason === 'exit') return this.end(stop.exitCode);
    this.client.printProblem(failure ?? stopProblem(this.debuggee.job, undefined, simulation.machine.hart));
    this.end(FAILED);
  }

  private end(exitCode: number): void {
    this.abandon();
    this.client.send('exited', { exitCode });
    this.client.send('terminated');
  }
}

/** No work: what follows it comes after the answer to the present request. */
function* already(): Sliced {
  yield;
}
