import { Kind, SiteFlag, type Sites } from '../../machine/sites';
import type { Btb } from '../../predictors/targets/btb-table';
import { fastest } from '../../predictors/fast/fastest';
import type { PredictorContext } from '../../predictors/model';
import { type DirectionPredictor, SLOTS, type Table } from '../../predictors/predictor';
import type { Ras } from '../../predictors/targets/ras-stack';
import type { Model } from '../model';
import type { FetchExplanation, Pipeline, Transfer } from '../pipeline';
import { GlobalHistory } from './global-history';

/** What a transfer teaches the tables, and when. */
class Lesson {
  pc = 0;
  target = 0;
  kind: Kind = Kind.None;
  taken = false;
  trainsDirection = false;
  writesBtb = false;
  /** Each takes effect at the end of its cycle. */
  trainAt = 0;
  commitAt = 0;
}

/** A core's direction predictor, BTB and RAS, with the updates that are on their way to them. */
export class Predictors {
  readonly direction: DirectionPredictor;
  readonly btb: Btb | undefined;
  readonly ras: Ras | undefined;
  /** Nothing is predicted: fetch waits for every transfer. */
  readonly stalls: boolean;
  /** Fetch knows every kind and target. */
  readonly perfect: boolean;
  readonly storageBits: Pipeline['storageBits'];
  readonly tables: readonly Table[];
  readonly history: GlobalHistory | undefined;
  private readonly update: Model['update'];
  private readonly speculative: boolean;
  /** A ring in program order. A lesson's place is also its slot in the direction predictor. */
  private readonly lessons: Lesson[] = [];
  private uncommitted = 0;
  private untrained = 0;
  private next = 0;
  /** How many conditional branches in the ring have yet to train, and to commit. */
  private untrainedBranches = 0;
  private uncommittedBranches = 0;

  constructor({ predictor, btb, ras, update, history }: Model, context: PredictorContext) {
    this.stalls = predictor.stalls ?? false;
    this.perfect = btb.perfect ?? false;
    this.direction = fastest(predictor.create(context));
    this.btb = this.stalls ? undefined : btb.create(context);
    this.ras = this.stalls ? undefined : ras.create(context);
    this.update = update;
    this.speculative = history === 'speculative';
    const { historyBits } = this.direction;
    this.history = historyBits
      ? new GlobalHistory(historyBits, predictor.settings.newest === 'high')
      : undefined;
    this.tables = [this.direction, this.history, this.btb, this.ras].flatMap((part) => part?.tables ?? []);
    this.storageBits = {
      direction: this.direction.storageBits,
      btb: this.btb?.storageBits ?? 0,
      ras: this.ras?.storageBits ?? 0,
    };
  }

  /** The oldest lesson that has not reached the tables. */
  get pending(): Readonly<Lesson> | undefined {
    return this.untrained === this.next ? undefined : this.lessons[this.untrained];
  }

  /** Predicts a direction, and remembers for the next `trainLater` which entries gave it. */
  lookup(pc: number, target: number): boolean {
    return this.direction.lookup(this.next, pc, target);
  }

  /** Sends a transfer's outcome down the pipeline. `execute` and `commit` are its last cycles in those stages. */
  trainLater(transfer: Transfer, direction: boolean, btb: boolean, execute: number, commit: number): void {
    const { pc, target, kind, taken } = transfer;
    const lesson = (this.lessons[this.next] ??= new Lesson());
    this.next = (this.next + 1) % SLOTS;
    lesson.pc = pc;
    lesson.target = target;
    lesson.kind = kind;
    lesson.taken = taken;
    lesson.trainsDirection = direction;
    lesson.writesBtb = btb;
    lesson.trainAt = this.update === 'execute' ? execute : this.update === 'commit' ? commit : 0;
    lesson.commitAt = commit;
    if (kind !== Kind.Conditional) return;
    transfer.untrained = this.untrainedBranches++;
    transfer.unshifted = this.speculative ? 0 : this.uncommittedBranches;
    this.uncommittedBranches++;
    // A wrong guess is repaired before the right path reads the history, so the outcome itself goes in.
    this.history?.fetch(taken);
    if (this.speculative) this.direction.shift(pc, taken, target);
  }

  /** Brings the tables to their state at the start of a cycle. */
  landBefore(cycle: number): void {
    const { lessons, next } = this;
    while (this.untrained !== next && lessons[this.untrained].trainAt < cycle) {
      const { pc, target, kind, taken, trainsDirection, writesBtb } = lessons[this.untrained];
      if (trainsDirection) this.direction.train(this.untrained, taken);
      if (kind === Kind.Conditional) this.untrainedBranches--;
      if (writesBtb) this.btb?.write(pc, target, kind);
      this.untrained = (this.untrained + 1) % SLOTS;
    }
    while (this.uncommitted !== next && lessons[this.uncommitted].commitAt < cycle) {
      const { pc, target, kind, taken } = lessons[this.uncommitted];
      this.uncommitted = (this.uncommitted + 1) % SLOTS;
      if (kind !== Kind.Conditional) continue;
      this.uncommittedBranches--;
      this.history?.retire();
      if (!this.speculative) this.direction.shift(pc, taken, target);
    }
  }

  explain(sites: Sites, site: number, asksBtb: boolean): FetchExplanation {
    const pc = sites.pc[site];
    const conditional = sites.kind[site] === Kind.Conditional;
    return {
      direction: conditional ? this.direction.explain(pc, sites.target[site]) : undefined,
      history: conditional ? this.history?.explain(this.speculative) : undefined,
      btb: asksBtb ? this.btb?.explain(pc) : undefined,
      ras: sites.flags[site] & (SiteFlag.Push | SiteFlag.Pop) ? this.ras?.explain() : undefined,
    };
  }
}
