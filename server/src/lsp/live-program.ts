import type { Answer, Query } from '../analysis/debugging';
import type { Fix } from '../analysis/session';
import { hasErrors, type Problem } from '../base/problem';
import type { OptionChanges } from './protocol';
import type { Reply, Results, RunRequest } from './worker/messages';
import type { SourceIndex } from '../analysis/language';
import type { WorkerHost } from './worker-host';

export interface FinishedRun {
  readonly id: number;
  readonly request: RunRequest;
  readonly index: SourceIndex;
  readonly results: Results;
  fixes?: readonly Fix[];
}

/** What has been learnt since the program last changed. */
interface Attempt {
  id?: number;
  index?: SourceIndex;
  progress?: { readonly instructions: number; readonly milliseconds: number };
  /** What a slow run had when it last told. */
  partial?: FinishedRun;
  run?: FinishedRun;
  failure?: Problem;
  isDone?: boolean;
  /** The stamp of each file that it read. */
  readonly stamps: Map<string, string>;
}

export interface ProgramContext {
  readonly worker: WorkerHost;
  requestFor(program: LiveProgram): RunRequest;
  changed(): void;
}

/** One program, run again whenever it changes. The last results are kept until another takes its place. */
export class LiveProgram {
  /** The latest of each, though it may be of an earlier text. */
  index: SourceIndex | undefined;
  run: FinishedRun | undefined;
  current: Attempt = { stamps: new Map() };
  /** Options for a program that has no comment to hold them. */
  overrides: OptionChanges = {};
  /** Rises with every change to what it knows. */
  revision = 0;
  private wasLong = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly waiters = new Set<() => void>();

  /** `home` is the file that stands for it on screen: `path`, or the C file that it annotates. */
  constructor(
    readonly path: string,
    readonly home: string,
    private readonly context: ProgramContext,
  ) {}

  /** Whether the present text's outcome is known: results, errors or a failure. */
  get isSettled(): boolean {
    const { run, isDone, index } = this.current;
    return Boolean(run ?? isDone) || hasErrors(index?.problems ?? []);
  }

  /** Whether the run under way has shown itself to be long, or the one before it did. */
  get isLong(): boolean {
    return !this.isSettled && (this.wasLong || this.current.progress !== undefined);
  }

  /** What is wrong with the present text, as far as is known, the run's own problems aside. */
  get problems(): readonly Problem[] {
    const { index, failure } = this.current;
    return [...(index?.problems ?? []), ...(failure ? [failure] : [])];
  }

  shows(path: string): boolean {
    return path === this.home || (this.index?.texts.has(path) ?? false);
  }

  /** Until the assembler is through, it may depend on anything. */
  mayDependOn(path: string): boolean {
    const { stamps, index, id, isDone } = this.current;
    if (id === undefined) return this.shows(path);
    return path === this.home || stamps.has(path) || !(index ?? isDone);
  }

  /** Gives up the run under way, and starts another after a pause. */
  invalidate(delayMs: number): void {
    this.cancel();
    this.current = { stamps: new Map() };
    this.timer = setTimeout(() => this.start(), delayMs);
    this.announce();
  }

  override(changes: OptionChanges): void {
    this.overrides = { ...this.overrides, ...changes };
    this.invalidate(0);
  }

  /** Resolves once `condition` holds, or the time is up. */
  async until(condition: () => boolean, timeoutMs: number): Promise<void> {
    if (condition()) return;
    await new Promise<void>((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.waiters.delete(check);
        resolve();
      };
      const check = (): void => void (condition() && finish());
      const timer = setTimeout(finish, timeoutMs);
      this.waiters.add(check);
    });
  }

  /** Asks about the last finished run. Null if there is none. */
  async inspect(query: Query): Promise<Answer | null> {
    if (!this.run) return null;
    const { id, request } = this.run;
    return new Promise((resolve) => {
      this.context.worker.submit({ type: 'inspect', run: id, request, query }, (reply) => {
        if (reply.type === 'answer') resolve(reply.answer);
        if (reply.type === 'failed') resolve({ error: reply.problem.message });
      });
    });
  }

  dispose(): void {
    this.cancel();
    this.forgetRun();
    this.current = { stamps: new Map(), isDone: true };
    this.wake();
  }

  private start(): void {
    const request = this.context.requestFor(this);
    const id = this.context.worker.submit({ type: 'run', request }, (reply) =>
      this.receive(id, request, reply),
    );
    this.current.id = id;
  }

  private receive(id: number, request: RunRequest, reply: Reply): void {
    const { current } = this;
    switch (reply.type) {
      case 'read':
        current.stamps.set(reply.path, reply.stamp);
        return this.wake();
      case 'assembled':
        this.index = current.index = reply.index;
        break;
      case 'progress':
        current.progress = reply;
        break;
      case 'partial':
      case 'finished': {
        if (!current.index || current.run) return;
        const { results } = reply;
        const unsaved = new Map([...request.unsaved].filter(([path]) => current.stamps.has(path)));
        this.forgetRun();
        this.run = { id, request: { ...request, unsaved }, index: current.index, results };
        if (reply.type === 'finished') current.run = this.run;
        else this.run = current.partial = this.cutShort(this.run);
        this.wasLong = current.progress !== undefined;
        break;
      }
      case 'fixes':
        if (current.run) current.run.fixes = reply.fixes;
        break;
      case 'failed':
        // What fails after the run has finished costs only the fixes.
        if (!current.run) current.failure = reply.problem;
        return;
      case 'done':
        current.isDone = true;
        // With nothing wrong and yet no run, the file is foreign or has no code, so old results mean nothing.
        if (!current.run && !hasErrors(this.problems)) this.forgetRun();
    }
    this.announce();
  }

  /** To the panel, a part of a run is a run of its own with that budget, which the worker makes if it is asked. */
  private cutShort(run: FinishedRun): FinishedRun {
    const overrides = { ...run.request.overrides, maxInstructions: run.results.partialAt };
    return { ...run, id: this.context.worker.newId(), request: { ...run.request, overrides } };
  }

  private cancel(): void {
    clearTimeout(this.timer);
    const { id, run, progress } = this.current;
    if (progress) this.wasLong = true;
    if (id !== undefined) this.context.worker.cancel(id, { keep: run !== undefined });
  }

  private forgetRun(): void {
    if (this.run) this.context.worker.cancel(this.run.id);
    this.run = undefined;
  }

  private announce(): void {
    this.revision++;
    this.context.changed();
    this.wake();
  }

  private wake(): void {
    for (const check of this.waiters) check();
  }
}
