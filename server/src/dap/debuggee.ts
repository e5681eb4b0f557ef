import { stopProblem } from '../analysis/session';
import { DebuggedRun, type Trigger, type Place, type Value } from '../analysis/debugging';
import { InputError, type Problem } from '../base/problem';
import { HeldOutput, type Print, type TypedInput } from './console';
import type { Launched } from './launch';

export interface DebuggeeOptions {
  readonly breakpoints: () => readonly Trigger[];
  readonly print: Print;
  /** False where the program only runs. */
  readonly causes: boolean;
}

/** One run of the program under the debugger, from launch or restart to its end. */
export class Debuggee extends DebuggedRun {
  readonly input: TypedInput;
  private readonly output: HeldOutput;

  constructor({ job, input }: Launched, { breakpoints, print, causes }: DebuggeeOptions) {
    const output = new HeldOutput(print);
    super(job, {
      breakpoints,
      causes,
      expectsInput: () => this.expectsInput,
      write: output.write,
      log: ({ text }) => {
        this.printOutput();
        print(`${text}\n`, 'console');
      },
    });
    this.input = input;
    this.output = output;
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

  /** Lets out what the program has printed up to the present. */
  printOutput(): void {
    this.output.printUpTo(this.outputLength);
  }

  assign({ write }: Place, value: Value): void {
    if (!write) throw new InputError('this cannot be changed');
    this.edit(() => write(value));
  }

  override edit(apply: () => void): void {
    super.edit(apply);
    this.output.dropAfter(this.outputLength);
  }

  private get outputLength(): number {
    const { stdout, stderr } = this.simulation.output;
    return stdout.length + stderr.length;
  }
}
