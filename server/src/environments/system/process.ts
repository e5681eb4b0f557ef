import type { Program } from '../../program/program';
import { outsideState } from '../../base/state';
import type { ProgramIo } from '../io';
import type { Stop } from '../../machine/stop';
import { Halt, limit } from '../halt';
import type { Callback, RunningTask } from '../library/callbacks';
import type { JumpBuffer } from '../library/frames';
import { CRandom, JavaRandom } from '../numbers/random';
import { Allocator } from './allocator';
import { Clock } from './clock';
import { Descriptors } from './descriptors';
import { Heap } from './heap';
import { type Layout, layoutOf } from './layout';

const TRANSFER_LIMIT =
  'stopped, since its calls have moved more bytes than the instruction budget could; if the loop is not endless, raise max-instructions';

/** All that calls remember from one to the next. */
export class Process {
  readonly layout: Layout;
  readonly files: Descriptors;
  readonly heap: Heap;
  readonly allocator: Allocator;
  readonly clock = new Clock();
  /** For whatever asks for randomness without giving a seed. */
  readonly random = new JavaRandom(1);
  readonly javaRandoms = new Map<number, JavaRandom>();
  cRandom = new CRandom();
  /** As in `Environment`. */
  answers = 0;
  /** The bytes that calls have read and written. */
  private transferred = 0;
  /** The latest error of a semihosting call. */
  errno = 0;
  /** The instruction count at which a dialog last showed its question, so that a retry does not repeat it. */
  askedAt = -1;
  /** The address of the supplied library's own variables. */
  libraryData = 0;
  errnoAddress = 0;
  /** Called from the last to the first. */
  readonly exitHandlers: Callback[] = [];
  /** By address. */
  readonly jumpBuffers = new Map<number, JumpBuffer>();
  /** The supplied functions that are waiting for a call back into the program, outermost first. */
  readonly tasks: RunningTask[] = [];

  constructor(
    readonly program: Program,
    io: ProgramIo,
    /** The command line after the program's name. */
    readonly args: readonly string[],
    private readonly maxTransfer: number,
  ) {
    outsideState(program);
    this.layout = outsideState(layoutOf(program));
    this.files = new Descriptors(io);
    this.heap = new Heap(this.layout);
    this.allocator = new Allocator(this.heap);
  }

  /** One call can move megabytes, so an instruction budget alone does not bound the time. */
  countTransfer(bytes: number): void {
    this.transferred += bytes;
    if (this.transferred > this.maxTransfer) limit(TRANSFER_LIMIT);
  }

  /**
   * Runs a call or a device access and tells whether it stopped the program. One that has to wait leaves what
   * it did read unread, to be run again. `reads` says what it wanted.
   */
  attempt(pc: number, reads: string, work: () => void): Stop | undefined {
    const { files, transferred } = this;
    for (const stream of files.streams) if (stream) stream.mark = stream.position;
    try {
      work();
      return undefined;
    } catch (halt) {
      if (!(halt instanceof Halt)) throw halt;
      const { reason, message, exitCode } = halt;
      if (reason === 'exit') return { reason, exitCode };
      if (reason === 'fault' || reason === 'limit') return { reason, pc, message };
      for (const stream of files.streams) if (stream) stream.position = stream.mark;
      this.transferred = transferred;
      if (reason === 'held')
        return { reason: 'input', pc, message: 'the program is about to use a file', isHeld: true };
      const ended = reason === 'input ended' && files.stdin.position > 0 ? ', but the input has run out' : '';
      return { reason: 'input', pc, message: `the program is waiting to read ${reads}${ended}` };
    }
  }
}
