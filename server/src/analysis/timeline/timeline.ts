import { saveState } from '../../base/state';
import type { RetiredBatch } from '../../machine/batch';
import type { Sites } from '../../machine/sites';
import type { Flight } from '../../pipelines/record';
import { findCauses } from '../causes/finder';
import type { Job } from '../run/job';
import { Simulation, type SimulationOptions } from '../run/simulation';
import { Checkpoints, type Checkpoint } from './checkpoints';
import { recordFlights } from './flights';
import { isOwnTransfer } from './trigger';

export interface TimelineOptions extends Pick<SimulationOptions, 'write'> {
  /** Default true. */
  readonly causes?: boolean;
  /** The memory that checkpoints may hold. */
  readonly maxBytes?: number;
  /** The fewest steps between the checkpoints that a run leaves as it goes. */
  readonly leastSpacing?: number;
  readonly follower?: Follower;
}

/** Reads every batch, and is saved and restored with the simulation. */
export interface Follower {
  follow(batch: RetiredBatch, sites: Sites): void;
}

/**
 * Long work, cut into slices of a few milliseconds. Whoever drives it may give up at any `yield`, by calling
 * `return`. It yields 'input' when it cannot go on until the program has more input.
 */
export type Sliced<T = void> = Generator<'input' | undefined, T, void>;

/** Replays leave checkpoints at distances from their goal that shrink by this factor, down to `NEAR`. */
const APPROACH = 4;
const NEAR = 2048;
const SLICE = 1 << 16;

/**
 * A run that can be put at any of its moments, by restoring a checkpoint and replaying.
 *
 * Time is counted in steps. A step retires one instruction or takes one trap, so the moments before and after
 * a trap are different steps at the same position.
 */
export class Timeline {
  readonly simulation: Simulation;
  /** Rises with each edit, after which whatever was known of the future is void. */
  revision = 0;
  /** The step of the latest branch or jump outside a supplied function, or -1. */
  latestTransfer = -1;
  private readonly follower: Follower | undefined;
  private readonly checkpoints: Checkpoints;
  private traps = 0;
  /** By step. They belong to the history, so a replay makes them again. */
  private edits: { readonly step: number; readonly apply: () => void }[] = [];

  constructor(job: Job, { maxBytes, leastSpacing, follower, write, causes = true }: TimelineOptions = {}) {
    this.simulation = new Simulation(job, { write, observer: causes ? findCauses : undefined });
    this.follower = follower;
    if (job.io.folder) job.io.folder.mode = 'held';
    this.checkpoints = new Checkpoints(this.save(), maxBytes, leastSpacing);
  }

  /** Instructions retired so far. */
  get position(): number {
    return this.simulation.position;
  }

  /** Instructions retired plus traps taken. */
  get step(): number {
    return this.position + this.traps;
  }

  /** Runs until `count` more instructions have retired, or the machine stops. */
  advance(count: number): void {
    const end = this.position + count;
    while (this.position < end && this.runBatch(end - this.position));
  }

  /** Goes to the moment just after `position` instructions retired, or to the run's end if that is sooner. */
  seek(position: number): void {
    complete(this.travelToPosition(position));
  }

  /** Arrives there afresh: the instruction at the pc has not been tried, so it has not faulted yet. */
  seekStep(step: number): void {
    complete(this.travel(step));
  }

  *travel(step: number): Sliced {
    const start = this.checkpoints.upTo(step);
    if (step < this.step || start.step > this.step || this.simulation.machine.stop) start.restore();
    yield* this.replay(() => step - this.step);
  }

  *travelToPosition(position: number, releases = false): Sliced {
    const start = this.checkpoints.latest((checkpoint) => checkpoint.position < position);
    if (
      position < this.position ||
      (position === this.position && this.traps > 0) ||
      start.step > this.step
    ) {
      start.restore();
    }
    yield* this.replay(() => position - this.position, releases);
  }

  /** Goes to the latest checkpoint at which `early` holds, else the first. Once false, it must stay false. */
  rewindWhile(early: () => boolean): void {
    const holdsAt = (checkpoint: Checkpoint): boolean => {
      checkpoint.restore();
      return early();
    };
    this.checkpoints.latest(holdsAt).restore();
  }

  /**
   * Runs at most `limit` steps, and leaves them in `simulation.batch`. False if the machine has stopped.
   * One that waits for input tries again.
   */
  runBatch(limit: number): boolean {
    const { simulation, step } = this;
    const { batch, machine } = simulation;
    const nextEdit = this.edits.find((edit) => edit.step > step)?.step ?? Infinity;
    simulation.step(Math.min(limit, nextEdit - step));
    if (batch.trap) this.traps++;
    const last = batch.site
      .subarray(0, batch.count)
      .findLastIndex((site) => isOwnTransfer(machine.sites, site));
    if (last >= 0) this.latestTransfer = step + last;
    this.follower?.follow(batch, machine.sites);
    if (this.step === nextEdit) for (const edit of this.edits) if (edit.step === nextEdit) edit.apply();
    if (this.checkpoints.isDue(this.step)) this.keep();
    return !machine.stop;
  }

  /** Whether the next instruction waits to make a file call. Only `releasing` lets a new one reach the host. */
  get isHeld(): boolean {
    const { stop } = this.simulation.machine;
    return stop?.reason === 'input' && stop.isHeld === true;
  }

  /** Does work that is sure to be wanted, and so may make file calls. */
  releasing<T>(work: () => T): T {
    const { folder } = this.simulation.job.io;
    if (!folder) return work();
    folder.mode = 'released';
    try {
      return work();
    } finally {
      folder.mode = 'held';
    }
  }

  /** Like `seekStep`, but a short way forward takes no checkpoint. */
  runTo(step: number): void {
    if (step < this.step) this.seekStep(step);
    while (this.step < step && this.runBatch(step - this.step));
  }

  /** Makes the present cheap to come back to. */
  keep(): void {
    if (this.isKeepable && !this.checkpoints.isNear(this.step)) this.checkpoints.add(this.save());
  }

  /** Returns the way back to the present. It is good until the next edit. */
  bookmark(): () => void {
    this.keep();
    if (!this.isKeepable) return this.save().restore;
    const { step } = this;
    const start = this.checkpoints.upTo(step);
    return () => {
      start.restore();
      this.runTo(step);
    };
  }

  /** Does work that may seek, and last of all `simulation.finish()`; then comes back to the present. */
  aside<T>(work: () => T): T {
    const comeBack = this.bookmark();
    try {
      return work();
    } finally {
      comeBack();
    }
  }

  /** Does sliced work that may seek, and comes back to the present only if that work is given up. */
  *attempt<T>(work: Sliced<T>): Sliced<T> {
    let comeBack: (() => void) | undefined = this.bookmark();
    try {
      const result = yield* work;
      comeBack = undefined;
      return result;
    } finally {
      comeBack?.();
    }
  }

  /** Changes the present, which drops the old future. A fault is taken back, since the change may mend it. */
  edit(change: () => void): void {
    const { step } = this;
    const { hart, environment } = this.simulation.machine;
    const apply = (): void => {
      change();
      hart.retries.forget();
    };
    complete(this.attempt(this.applyAfresh(apply)));
    this.edits = [...this.edits.filter((edit) => edit.step <= step), { step, apply }];
    this.checkpoints.replaceFuture(this.save());
    this.revision++;
    environment.dropFuture();
  }

  /**
   * The flights of the instructions numbered `from` up to `to`, each followed by what was fetched behind it
   * and squashed, in fetch order. The window may reach into the future. The timeline stays where it is.
   */
  flights(from: number, to: number): Flight[] {
    return this.aside(() => recordFlights(this, from, to));
  }

  /** A stop or a recorder would come back with the checkpoint, and belongs to no replay. */
  private get isKeepable(): boolean {
    const { machine, probe } = this.simulation;
    return !machine.stop && !probe.pipeline.recorder;
  }

  private *applyAfresh(apply: () => void): Sliced {
    yield* this.travel(this.step);
    apply();
  }

  private *replay(remaining: () => number, releases = false): Sliced {
    while (remaining() > 0) {
      const rest = remaining() > NEAR * APPROACH ? Math.ceil(remaining() / APPROACH) : 0;
      for (let slice = this.step + SLICE; remaining() > rest;) {
        const run = (): boolean => this.runBatch(remaining() - rest);
        if (!(releases ? this.releasing(run) : run())) return;
        if (this.step < slice) continue;
        slice += SLICE;
        yield;
      }
      if (rest > 0) this.keep();
    }
  }

  private save(): Checkpoint {
    const { step, position, traps, latestTransfer } = this;
    const { machine } = this.simulation;
    // A save counts the pages written since the one before, so this tells them from all the rest.
    const pageBytes = machine.saveState().bytes;
    const parts = [this.simulation.save(), saveState({ follower: this.follower })];
    return {
      step,
      position,
      pageBytes,
      memoryBytes: machine.memoryBytes,
      bytes: parts.reduce((sum, part) => sum + part.bytes, 0),
      restore: () => {
        for (const part of parts) part.restore();
        this.traps = traps;
        this.latestTransfer = latestTransfer;
      },
    };
  }
}

/** Does sliced work in one go. */
export function complete<T>(work: Sliced<T>): T {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}
