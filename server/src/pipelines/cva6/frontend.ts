import { instructionLength } from '../../isa/decode';
import type { MemoryPort } from '../memory/port';
import type { PipelineContext } from '../pipeline';
import type { Predictors } from '../prediction/predictors';
import { BranchPrediction, FetchEntry } from './branch-prediction';
import { ICache } from './icache';
import type { InstructionQueue } from './instruction-queue';
import { Flow } from './instruction-scan';
import { PcGen, PcSource } from './pc-gen';
import { Realigner, straddles } from './realigner';

/**
 * PC generation, fetch and scan, cycle by cycle. It runs only until it has queued one more instruction, if
 * need be stopping between the two of a word, and so never gets ahead of what the machine has executed.
 */
export class Frontend {
  cycle = 1;
  /** The latest instruction queued, in `cycle`. */
  readonly entry = new FetchEntry();
  /** When its address was sent, and when it leaves the queue for decode. */
  sentAt = 0;
  decodeAt = 0;
  readonly icache: ICache;
  readonly realigner: Realigner;
  private readonly pcGen: PcGen;
  private readonly prediction: BranchPrediction;
  private readonly second = new FetchEntry();
  /** Only the first control flow of a scan may move the RAS. */
  private sawControlFlow = false;

  constructor(
    readonly queue: InstructionQueue,
    private readonly predictors: Predictors,
    port: MemoryPort,
    { code, entry, xlen }: PipelineContext,
  ) {
    this.icache = new ICache(port);
    this.realigner = new Realigner(code);
    this.pcGen = new PcGen(entry);
    this.prediction = new BranchPrediction(predictors, xlen);
  }

  /**
   * Runs until another instruction is queued, and returns false if the wrong path ends first, in cycle `last`.
   * The decode register can take it in `decodeFree`. `known` is its target if that needs no prediction.
   */
  queueNext(decodeFree: number, known: number, last: number): boolean {
    while (this.reachInstruction(last)) if (this.scan(decodeFree, known, last !== Infinity)) return true;
    return false;
  }

  /** Runs up to the next instruction's scan, and brings the tables to what that will read. */
  settle(): void {
    this.reachInstruction(Infinity);
    this.predictors.landBefore(this.tableCycle);
  }

  /** Flushes the front end in `cycle`. If it has not been run that far, it has stood still. */
  restart(cycle: number, source: PcSource, pc: number): void {
    this.cycle = cycle;
    this.pcGen.steer(source, pc);
    this.queue.flush();
    this.tick();
  }

  /** A straddling instruction is predicted with what the tables held a cycle earlier. */
  private get tableCycle(): number {
    return straddles(this.realigner.pc, this.realigner.bits) ? this.cycle - 1 : this.cycle;
  }

  private reachInstruction(last: number): boolean {
    for (;;) {
      if (this.realigner.remaining > 0) {
        if (this.queue.instructions.free > 0) return true;
        this.replay();
      }
      if (this.cycle >= last) return false;
      this.tick();
    }
  }

  /** Returns whether the re-aligner's next instruction was queued. */
  private scan(decodeFree: number, known: number, wrongPath: boolean): boolean {
    const { realigner, entry } = this;
    const { instructions, addresses } = this.queue;
    this.prediction.predict(entry, realigner.pc, realigner.bits, this.tableCycle, known, wrongPath);
    const paired = realigner.remaining === 2;
    // With the address queue full, a second instruction that fits and needs it holds back the first too.
    if (addresses.free === 0) {
      if (entry.carriesTarget || (paired && instructions.free > 1 && this.glance().carriesTarget)) {
        this.replay();
        return false;
      }
    }
    this.sentAt = realigner.sentAt;
    this.decodeAt = Math.max(this.cycle + 1, decodeFree);
    instructions.push(this.decodeAt);
    if (entry.flow !== Flow.None && !this.sawControlFlow) {
      this.sawControlFlow = true;
      this.prediction.moveStack(entry);
    }
    if (!entry.carriesTarget) {
      realigner.take();
      return true;
    }
    addresses.push(this.decodeAt);
    if (!Number.isNaN(entry.target)) this.pcGen.steer(PcSource.Prediction, entry.target);
    // Behind a return on an empty stack, a taken prediction steers fetch to the return's own target.
    else if (paired && !Number.isNaN(this.glance().target)) this.pcGen.steer(PcSource.Prediction, 0);
    realigner.remaining = 0;
    return true;
  }

  /** The prediction for the second instruction of the word. */
  private glance(): FetchEntry {
    const { pc, bits, secondBits } = this.realigner;
    this.prediction.predict(this.second, pc + instructionLength(bits), secondBits, this.cycle, NaN, true);
    return this.second;
  }

  /** Fetches again from the instruction that found no room. */
  private replay(): void {
    this.pcGen.steer(PcSource.Replay, this.realigner.pc);
    this.realigner.remaining = 0;
  }

  /** Ends this cycle and starts the next. */
  private tick(): void {
    const { pcGen, icache, realigner, cycle } = this;
    const killsAnswer = pcGen.source >= PcSource.Prediction;
    const killsRequest = pcGen.source >= PcSource.Replay;
    if (this.sawControlFlow) this.prediction.endCycle();
    this.sawControlFlow = false;
    if (killsAnswer) realigner.flush();
    if (icache.answers(cycle, killsAnswer)) realigner.load(icache.address, icache.sentAt, cycle + 1);
    const sent = this.queue.ready && !killsRequest && cycle > icache.busyUntil;
    const address = pcGen.select(sent);
    if (sent) icache.request(address, cycle);
    this.cycle = cycle + 1;
    this.queue.startCycle(cycle + 1);
  }
}
