import type { RetiredBatch } from '../../../machine/batch';
import { Unit } from '../../../machine/sites';
import type { Charge } from '../../accounts';
import type { PipelineContext } from '../../pipeline';
import type { Core } from '../core';
import { divideSteps } from '../serial-divider';
import { Snapshot } from '../snapshot';
import { type Block, findBlock } from './blocks';
import { TableRecorder } from './table-uses';
import { type Ending, Fork, NO_TARGET, type State } from './tree';

/** It forgets everything when it has this many endings and states, which bounds its memory. */
const CAPACITY = 30_000;

/**
 * Credit is counted in instructions timed by the core. A snapshot spends it and a reused block earns it, so a
 * program that never repeats itself loses little. The rest earn a share, so that the memo is tried again.
 */
const SNAPSHOT_COST = 60;
const SHARE = 1 / 8;
const FIRST_CREDIT = 100 * SNAPSHOT_COST;
const MOST_CREDIT = 5000 * SNAPSHOT_COST;

/**
 * The fast way through a batch. A loop brings the core to the same few states again and again, and the same block
 * from the same state with the same inputs takes the same cycles. So the core times each such case once. After
 * that its units stand still, and only the tables are really read and trained, each in its right cycle.
 */
export class Memo {
  private readonly states = new Map<string, State>();
  private endings = 0;
  /** By first site. */
  private readonly blocks: (Block | undefined)[] = [];
  /** The endings that have been reused in this batch. */
  private readonly reused: Ending[] = [];
  private credit = FIRST_CREDIT;
  private batch = 0;
  private counted = false;
  /** How many stores there will have been after the block in hand. */
  private stores = 0;

  constructor(
    private readonly core: Core,
    private readonly context: PipelineContext,
  ) {}

  /** Returns whether it can take part in a batch, whose first instruction has the number `first`. */
  startBatch({ count }: RetiredBatch, first: number): boolean {
    const { ledger } = this.context;
    if (this.endings + this.states.size > CAPACITY) this.forget();
    for (const ending of this.reused) ending.runs = 0;
    this.reused.length = 0;
    this.batch++;
    this.counted = ledger.counts(first);
    this.credit = Math.min(this.credit + count * SHARE, MOST_CREDIT);
    return !ledger.hasBound(first, first + count);
  }

  /** Goes on from position `start` for as long as it can, and returns where it has left the core. */
  run(batch: RetiredBatch, start: number): number {
    let block = this.credit > 0 ? this.blockAt(batch, start) : undefined;
    if (!block) return start;
    let state = this.snapshot();
    let base = this.core.frontend.cycle;
    let at = start;
    while (block) {
      const inputs = this.followInputs(state, block, batch, at);
      let fork = inputs;
      while (fork.use !== undefined) fork = fork.next(fork.use.make(this.core.branchUnit, base));
      if (fork.ending !== undefined) this.reuse(fork.ending);
      else this.restore(state, base);
      const ending = fork.ending ?? this.learn(inputs, block, batch, at);
      state = ending.state;
      base += ending.cycles;
      at += block.length;
      block = this.credit > 0 ? this.blockAt(batch, at) : undefined;
    }
    this.restore(state, base);
    return at;
  }

  /** Enters the reused blocks in the ledger. */
  endBatch(): void {
    const { ledger } = this.context;
    if (!this.counted) return;
    for (const { block, charges, runs } of this.reused) {
      for (const site of block.siteAt) ledger.executed[site] += runs;
      for (const { site, cost, cycles } of charges) ledger.charge(site, cost, runs * cycles);
    }
  }

  private blockAt(batch: RetiredBatch, at: number): Block | undefined {
    if (at === batch.count) return undefined;
    const site = batch.site[at];
    const block = this.blocks[site] ?? this.meet(batch, at);
    if (block === undefined || (block.checkedIn !== this.batch && !this.check(block))) return undefined;
    const end = at + block.length;
    return end <= batch.count && batch.site[end - 1] === block.lastSite ? block : undefined;
  }

  private meet(batch: RetiredBatch, at: number): Block | undefined {
    const site = batch.site[at];
    // Filling the gap keeps the array dense, and so fast.
    while (this.blocks.length <= site) this.blocks.push(undefined);
    return (this.blocks[site] = findBlock(batch, at, this.context.sites));
  }

  /** Code and its translation change only between batches. */
  private check(block: Block): boolean {
    block.checkedIn = this.batch;
    if (block.isUnchanged(this.core.frontend.words)) return true;
    this.forget();
    return false;
  }

  private followInputs({ root }: State, block: Block, { site, value }: RetiredBatch, start: number): Fork {
    const { branchUnit, backend, accounts } = this.core;
    const { stores } = backend.exStage;
    const { operands } = block;
    let fork = root.next(site[start]);
    let store = stores.count;
    for (let i = 0; i < operands.length; i++) {
      const at = start + operands[i];
      const unit: Unit = this.context.sites.unit[site[at]];
      if (unit === Unit.Store) stores.address(store++, value[at]);
      else fork = fork.next(unit === Unit.Load ? stores.matchAge(value[at], store) : divideSteps(value[at]));
    }
    this.stores = store;
    if (!block.endsInTransfer) return fork;
    const last = block.length - 1;
    branchUnit.expect(block.lastSite, value[start + last], accounts.retired + last);
    return fork.next(branchUnit.transfer.taken ? branchUnit.transfer.target : NO_TARGET);
  }

  /** Moves on what a snapshot leaves out: the counts that place entries in their rings. */
  private reuse(ending: Ending): void {
    const { frontend, backend, branchUnit, accounts } = this.core;
    const { length, endsInTransfer } = ending.block;
    if (ending.runs++ === 0) this.reused.push(ending);
    this.credit += length;
    accounts.retired += length;
    backend.scoreboard.count += length;
    backend.exStage.stores.count = this.stores;
    frontend.queue.instructions.count += length;
    frontend.queue.addresses.count += ending.targets;
    if (!endsInTransfer) return;
    if (branchUnit.restarts) frontend.queue.flush();
    branchUnit.report(ending.lostCycles);
  }

  /** Has the core time a block, and adds what it does to the tree, below the block's inputs. */
  private learn(inputs: Fork, block: Block, { site, value }: RetiredBatch, start: number): Ending {
    const { core } = this;
    const { frontend, branchUnit, accounts } = core;
    const base = frontend.cycle;
    const targets = frontend.queue.addresses.count;
    const recorder = new TableRecorder(branchUnit, base, inputs);
    const charges: Charge[] = [];
    frontend.prediction.tables = recorder;
    frontend.words.journal = block.fetched;
    accounts.journal = charges;
    for (let at = start; at < start + block.length; at++) core.step(site[at], value[at]);
    frontend.prediction.tables = branchUnit;
    frontend.words.journal = accounts.journal = undefined;
    this.endings++;
    return (recorder.fork.ending = {
      block,
      state: this.snapshot(),
      cycles: frontend.cycle - base,
      lostCycles: branchUnit.transfer.lostCycles,
      targets: frontend.queue.addresses.count - targets,
      charges,
      runs: 0,
    });
  }

  private snapshot(): State {
    const snapshot = new Snapshot(this.core.frontend.cycle);
    this.core.exchange(snapshot);
    this.credit -= SNAPSHOT_COST;
    const key = snapshot.values.join();
    let state = this.states.get(key);
    if (!state) this.states.set(key, (state = { snapshot: snapshot.values, root: new Fork() }));
    return state;
  }

  private restore({ snapshot }: State, base: number): void {
    this.core.exchange(new Snapshot(base, snapshot));
  }

  private forget(): void {
    this.states.clear();
    this.blocks.length = this.endings = 0;
  }
}
