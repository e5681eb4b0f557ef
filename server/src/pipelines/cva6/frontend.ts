import { instructionLength } from '../../isa/decode';
import type { MemoryPort } from '../memory/port';
import type { PipelineContext } from '../pipeline';
import { type BranchPrediction, FetchEntry } from './branch-prediction';
import { FetchWords } from './fetch-words';
import { ICache } from './icache';
import type { InstructionQueue } from './instruction-queue';
import { mayBeControlFlow } from './instruction-scan';
import { PcGen, PcSource } from './pc-gen';
import { Realigner, straddles } from './realigner';
import type { Snapshot } from './snapshot';

/** Cycles count from 1. */
const NEVER = 0;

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
  readonly realigner = new Realigner();
  readonly words: FetchWords;
  private readonly pcGen: PcGen;
  private readonly second = new FetchEntry();
  private queueReady = true;

  constructor(
    readonly queue: InstructionQueue,
    readonly prediction: BranchPrediction,
    port: MemoryPort,
    { code, entry }: PipelineContext,
  ) {
    this.icache = new ICache(port);
    this.words = new FetchWords(code);
    this.pcGen = new PcGen(entry);
  }

  /**
   * Runs until the next instruction is queued, and returns true. The decode register can take it in
   * `decodeFree`. On the wrong path, `last` is the cycle of the flush, and it returns false if that comes first.
   */
  queueNext(decodeFree: number, last = NEVER): boolean {
    const { realigner, entry, queue } = this;
    for (;;) {
      const blocked = realigner.remaining === 0 || this.cycle <= queue.instructions.fullUntil;
      if (blocked && !this.reachInstruction(last)) return false;
      const { cycle } = this;
      entry.pc = realigner.pc;
      entry.bits = realigner.bits;
      entry.carriesTarget = false;
      this.sentAt = realigner.sentAt;
      this.decodeAt = cycle < decodeFree ? decodeFree : cycle + 1;
      if (!mayBeControlFlow(entry.bits) && cycle > queue.addresses.fullUntil) break;
      if (this.scan(last !== NEVER)) return true;
    }
    // Most instructions have nothing to do with prediction, and come this short way.
    queue.instructions.push(this.decodeAt);
    realigner.take();
    return true;
  }

  /** Runs up to the next instruction's scan, and returns the cycle whose tables that will read. */
  settle(): number {
    this.reachInstruction(NEVER);
    return this.tableCycle();
  }

  /** Flushes the front end in `cycle`. If it has not been run that far, it has stood still. */
  restart(cycle: number, source: PcSource, pc: number): void {
    this.cycle = cycle;
    this.pcGen.steer(source, pc);
    this.queue.flush();
    this.realigner.flush();
    this.reachInstruction(cycle + 1);
  }

  exchange(state: Snapshot): void {
    this.cycle = state.base;
    // A miss in the I$ shows at scan two cycles later.
    state.horizon = this.cycle - 2;
    this.queueReady = state.flag(this.queueReady);
    this.pcGen.exchange(state);
    this.icache.exchange(state);
    this.realigner.exchange(state);
    this.prediction.exchange(state);
    this.queue.instructions.exchange(state);
    this.queue.addresses.exchange(state);
  }

  /** Clocks the front end until an instruction is ready for scan and has room, or through cycle `last`. */
  private reachInstruction(last: number): boolean {
    const { pcGen, icache, realigner, queue } = this;
    for (let { cycle } = this; ; this.cycle = ++cycle) {
      if (realigner.remaining > 0) {
        if (cycle > queue.instructions.fullUntil) return true;
        this.replay();
      }
      if (cycle === last) return false;
      const { source } = pcGen;
      this.prediction.endCycle();
      // A prediction drops the word that the I$ returns. Anything stronger also drops this cycle's fetch.
      if (source !== PcSource.Sequential) {
        icache.kill(cycle);
        realigner.flush();
        pcGen.endCycle();
      } else if (icache.answers(cycle)) {
        realigner.load(icache.address, this.words.at(icache.address), icache.sentAt, cycle + 1);
      }
      if (this.queueReady && source <= PcSource.Prediction && cycle > icache.busyUntil) {
        icache.request(pcGen.send(), cycle);
      }
      this.queueReady = queue.ready(cycle + 1);
    }
  }

  /** Returns whether the re-aligner's next instruction was queued. */
  private scan(wrongPath: boolean): boolean {
    const { realigner, entry, prediction, cycle } = this;
    const { instructions, addresses } = this.queue;
    const predicted = prediction.predict(entry, this.tableCycle(), wrongPath);
    const paired = realigner.remaining === 2;
    if (cycle <= addresses.fullUntil) {
      // A second instruction that fits, but finds no place for its target, holds back the first too.
      const secondFits = paired && cycle > instructions.nearlyFullUntil;
      if (entry.carriesTarget || (secondFits && this.glance().carriesTarget)) {
        this.replay();
        return false;
      }
    }
    instructions.push(this.decodeAt);
    if (predicted) prediction.queued(entry);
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

  /** A straddling instruction is predicted with what the tables held a cycle earlier. */
  private tableCycle(): number {
    return straddles(this.realigner.pc, this.realigner.bits) ? this.cycle - 1 : this.cycle;
  }

  /** The prediction for the second instruction of the word. */
  private glance(): FetchEntry {
    const { realigner, second, prediction } = this;
    second.pc = realigner.pc + instructionLength(realigner.bits);
    second.bits = realigner.secondBits;
    prediction.predict(second, this.cycle, true);
    return second;
  }

  /** Fetches again from the instruction that found no room. */
  private replay(): void {
    this.pcGen.steer(PcSource.Replay, this.realigner.pc);
    this.realigner.remaining = 0;
  }
}
