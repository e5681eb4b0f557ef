import type { Program } from '../program/program';
import { MEBIBYTE, MOST_MEMORY } from '../base/numbers';
import { outsideState, type SavedState, type SavesItself } from '../base/state';
import { BATCH_CAPACITY, type Counters, type RetiredBatch, type TakenTrap } from './batch';
import { CodeView } from './code-view';
import type { CachedInstruction } from './code/cached-instruction';
import { CodeCache } from './code/code-cache';
import { type Environment, MemoryFault } from './environment';
import { type DebugHart, Hart } from './hart';
import type { Stop } from './stop';
import { untilTimer } from './privileged/clint';
import { Mode } from './privileged/control-state';
import { dueInterrupt, enterHandler, handlerAddress, handlerMode } from './privileged/traps';
import { BatchBoundary, Halt, Trap } from './signals';
import { Sites } from './sites';
import { MAX_BLOCK } from './translator/region';
import { unhandledTrap, withHandlerHint } from './unhandled';

export interface MachineOptions {
  /** The most bytes of memory that the program may touch. */
  readonly maxMemory?: number;
  /** How often an instruction is interpreted before it is translated. It changes nothing but the speed. */
  readonly translateAfter?: number;
}

const DEFAULT_MEMORY = 256 * MEBIBYTE;
/** About where interpreting a loop has cost as much as translating it will. */
const TRANSLATE_AFTER = 200;
/** Up to here a loop copies faster than a view can be made. Traps and stores into code cut batches short. */
const SHORT_BATCH = 64;

/** Runs a program. It knows nothing of time, and tells timing models what retired. */
export class Machine implements SavesItself {
  readonly sites = outsideState(new Sites());
  readonly code: CodeView;
  private readonly core: Hart;
  private readonly cache: CodeCache;
  private readonly translateAfter: number;

  constructor(
    private readonly program: Program,
    readonly environment: Environment,
    { maxMemory, translateAfter = TRANSLATE_AFTER }: MachineOptions = {},
  ) {
    this.core = outsideState(
      new Hart(program, environment, this.sites, Math.min(maxMemory || DEFAULT_MEMORY, MOST_MEMORY)),
    );
    this.cache = new CodeCache(this.core, this.sites);
    this.code = outsideState(new CodeView(this.core));
    this.translateAfter = translateAfter;
    this.core.start();
  }

  get hart(): DebugHart {
    return this.core;
  }

  /** The bytes of memory that the program has touched. */
  get memoryBytes(): number {
    return this.core.mmu.memory.frames.bytes;
  }

  /** The run's first model. Without one, an instruction takes one cycle and nothing is mispredicted. */
  get counters(): Counters | undefined {
    return this.core.counters;
  }

  set counters(counters: Counters | undefined) {
    this.core.counters = counters;
  }

  /** An `input` stop is cleared, and its instruction tried again, by the next `run`. */
  get stop(): Stop | undefined {
    return this.core.stop;
  }

  /**
   * Retires `limit` instructions, or fewer if the program stops.
   * With a batch, which it fills afresh, it also returns when that is full or must end.
   */
  run(limit: number, batch?: RetiredBatch): void {
    const hart = this.core;
    const first = hart.instret;
    if (hart.stop?.reason === 'input') hart.stop = undefined;
    hart.batchFirst = batch && first;
    hart.endsBatch = false;
    if (batch) this.cache.startRecording();
    if (batch) this.code.hold();
    else this.code.follow();

    let trap: TakenTrap | undefined;
    do trap = this.runToTrap(first + limit);
    while (trap && !batch);

    hart.batchFirst = undefined;
    if (!batch) return;
    batch.first = first;
    batch.count = hart.instret - first;
    batch.trap = trap;
    const { sites, values } = hart.arena;
    if (batch.count > SHORT_BATCH) {
      batch.site.set(sites.subarray(0, batch.count));
      batch.value.set(values.subarray(0, batch.count));
      return;
    }
    for (let i = 0; i < batch.count; i++) {
      batch.site[i] = sites[i];
      batch.value[i] = values[i];
    }
  }

  /** `bytes` counts only the memory that has changed since the latest save or restore. */
  saveState(): SavedState {
    const saved = this.core.save();
    const restore = (): void => {
      saved.restore();
      this.cache.verify();
      this.code.follow();
    };
    return { restore, bytes: saved.bytes };
  }

  /** Returns the trap, if one went to a handler. */
  private runToTrap(goal: number): TakenTrap | undefined {
    const hart = this.core;
    try {
      const trap = this.advance(goal);
      if (trap) return this.take(trap);
    } catch (signal) {
      if (signal instanceof Trap) return this.take(signal);
      if (signal instanceof Halt) hart.stop = signal.stop;
      else if (signal instanceof MemoryFault)
        hart.stop = { reason: 'fault', pc: hart.pc, message: signal.message };
      else if (!(signal instanceof BatchBoundary)) throw signal;
    }
    return undefined;
  }

  /** Runs until `instret` is `goal`, or up to a trap. */
  private advance(goal: number): Trap | void {
    const { core: hart, cache, environment } = this;
    const { translator } = cache;
    let mustInterpret = false;
    while (!hart.stop) {
      if (environment.endsAt(hart.pc)) {
        hart.stop = withHandlerHint(environment.end(hart), hart);
        return;
      }
      // Without a batch the slots only count instructions, from the start each time.
      const slot = hart.instret - (hart.batchFirst ?? hart.instret);
      if (hart.instret >= goal || slot > BATCH_CAPACITY - MAX_BLOCK || (hart.endsBatch && slot > 0)) return;
      const room = Math.min(goal - hart.instret, BATCH_CAPACITY - slot, this.untilInterrupt());

      const instruction = cache.fetch();
      if (!instruction || instruction instanceof Trap) return instruction;
      const { entry } = instruction;
      const { rounds } = hart.retries;
      const mayTranslate = !mustInterpret && !rounds;
      if (mayTranslate && entry && entry.length <= room) {
        mustInterpret = translator.run(entry, slot, room);
      } else if (mayTranslate && !entry && room >= MAX_BLOCK && instruction.heat++ === this.translateAfter) {
        translator.translate(instruction);
      } else {
        if (instruction.startsBatch && hart.isMidBatch) return;
        rounds?.begin(instruction);
        const trap = this.interpret(instruction, slot);
        if (trap) return trap;
        if (rounds && !rounds.end(instruction)) hart.retries.rounds = undefined;
        mustInterpret = false;
      }
    }
  }

  private interpret(instruction: CachedInstruction, slot: number): Trap | void {
    const hart = this.core;
    const { pc, site, decoded, execute } = instruction;
    hart.nextPc = hart.wrap(pc + decoded.row.length);
    hart.startsBatch = false;
    const trap = execute(hart, decoded);
    if (trap) return trap;
    instruction.startsBatch = hart.startsBatch;
    hart.arena.sites[slot] = site;
    hart.arena.values[slot] = hart.outcome;
    hart.previousPc = pc;
    hart.pc = hart.nextPc;
    hart.instret++;
  }

  /** How many instructions can retire before an interrupt may be due. Throws one that is due now. */
  private untilInterrupt(): number {
    if (this.core.control.ie === 0) return Infinity;
    const interrupt = dueInterrupt(this.core);
    if (interrupt) throw interrupt;
    const left = untilTimer(this.core);
    return left > 0 ? left : Infinity;
  }

  private take(trap: Trap): TakenTrap | undefined {
    const hart = this.core;
    const { pc } = hart;
    const mode = handlerMode(hart, trap.cause, trap.interrupt);
    if (mode === undefined) {
      hart.stop = unhandledTrap(trap, hart, this.program, this.sites);
      return undefined;
    }
    const handler = handlerAddress(hart, mode, trap);
    if (handler === pc && mode === hart.control.mode && mode !== Mode.User && !trap.interrupt) {
      // It would trap for ever and retire nothing, so no budget would end it.
      const message = `the trap handler itself traps at once: ${trap.message}`;
      hart.stop = { reason: 'fault', pc: this.sites.find(pc) < 0 ? (hart.previousPc ?? pc) : pc, message };
      return undefined;
    }
    hart.stop = hart.retries.trapped(trap, mode);
    if (hart.stop) return undefined;
    enterHandler(hart, mode, trap, handler);
    return { pc, handler, cause: trap.cause, interrupt: trap.interrupt };
  }
}
