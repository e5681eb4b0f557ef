import { describeInstruction } from '../../machine/describe';
import { Unit } from '../../machine/sites';
import { bitsAt, memoryStalls, operandReason, type Stall, stallOf } from '../flights';
import type { MemorySystem } from '../memory/memory-system';
import { type PipelineContext, Verdict } from '../pipeline';
import type { Recorder } from '../record';
import { accessesMemory } from '../units';
import type { BranchUnit } from './branch-unit';
import type { Shape } from './shape';
import type { Timing } from './timing';

/** Turns a classic pipeline's timing into flights, and fetches the wrong path for them. */
export class ClassicFlights {
  constructor(
    private readonly shape: Shape,
    private readonly context: PipelineContext,
    private readonly timing: Timing,
    private readonly memory: MemorySystem,
    private readonly branches: BranchUnit,
  ) {}

  /** Records the latest instruction, and whatever was fetched behind it in vain. */
  retired(recorder: Recorder, site: number, index: number, verdict: Verdict): void {
    const { sites } = this.context;
    const { timing, branches } = this;
    const entered = this.entered();
    recorder.flight({
      pc: sites.pc[site],
      bits: sites.bits[site],
      index,
      entered,
      last: timing.retired,
      mispredicted: verdict === Verdict.Mispredict,
      redirected: verdict === Verdict.Redirect,
      stalls: this.stalls(site),
      holds: [],
    });
    if (sites.unit[site] === Unit.TrapReturn) this.flushed(recorder, sites.pc[site], sites.bits[site]);
    if (verdict === Verdict.Correct) return;
    // Decode may send fetch down a second wrong path before the branch resolves.
    const decodeSteers = branches.afterDecode !== branches.afterFetch && verdict === Verdict.Mispredict;
    const end = timing.nextFetch - 1;
    const steered = decodeSteers ? Math.min(timing.execute - 1, end) : end;
    this.squashed(recorder, branches.afterFetch, entered, 0, steered);
    this.squashed(recorder, branches.afterDecode, entered, steered + 1, end);
  }

  /** Records the instruction that traps, which the timing has just moved, and those behind it. */
  trapped(recorder: Recorder, pc: number): void {
    const bits = bitsAt(this.context.code, pc);
    recorder.flight({ ...SQUASHED, pc, bits, entered: this.entered(), last: this.timing.retired });
    this.flushed(recorder, pc, bits);
  }

  /** Records what was fetched behind the latest instruction, which empties the pipeline from WB. */
  private flushed(recorder: Recorder, pc: number, bits: number): void {
    // Late updates otherwise land only when a transfer is fetched or a batch ends.
    this.branches.predictors.landBefore(this.timing.fetch);
    this.squashed(recorder, this.follow(pc, bits), this.entered(), 0, this.timing.retired);
  }

  /** Fetches from `pc` behind the instruction that entered its stages at `ahead`, from `first` to `last`. */
  private squashed(recorder: Recorder, pc: number, ahead: number[], first: number, last: number): void {
    while (Math.max(first, ahead[1]) <= last) {
      const entered: number[] = [];
      for (let stage = 0; stage < ahead.length - 1; stage++) {
        const cycle = Math.max(stage === 0 ? first : entered[stage - 1] + 1, ahead[stage + 1]);
        if (cycle > last) break;
        entered.push(cycle);
      }
      const bits = bitsAt(this.context.code, pc);
      recorder.flight({ ...SQUASHED, pc, bits, entered, last });
      pc = this.follow(pc, bits);
      ahead = entered;
    }
  }

  private follow(pc: number, bits: number): number {
    return this.branches.follow(pc, describeInstruction(bits, pc, this.context.xlen));
  }

  private entered(): number[] {
    const { shape, timing } = this;
    const { walkCycles, missCycles } = this.memory.fetch;
    const entered = [timing.fetch];
    let cycle = timing.fetch + walkCycles + missCycles;
    for (let stage = 1; stage < shape.frontStages; stage++) {
      cycle = Math.max(cycle + 1, timing.enteredExecute(shape.frontStages - stage));
      entered.push(cycle);
    }
    return [...entered, timing.execute, ...(shape.memoryStage ? [timing.executed + 1] : []), timing.retired];
  }

  private stalls(site: number): Stall[] {
    const { timing, memory } = this;
    const { sites } = this.context;
    const { awaited, operandCycles } = timing;
    const reason = operandReason(sites, awaited, timing.producer);
    const missed = memory.data.walkCycles + memory.data.missCycles;
    return [
      ...memoryStalls('I', timing.fetch + 1, memory.fetch),
      ...stallOf(timing.execute - operandCycles, operandCycles, timing.operandCost, reason),
      ...(accessesMemory(sites.unit[site]) ? memoryStalls('D', timing.retired - missed, memory.data) : []),
    ];
  }
}

const SQUASHED = { mispredicted: false, redirected: false, stalls: [], holds: [] };
