import { Worker } from 'node:worker_threads';
import { messageOf } from '../base/problem';
import { errorCode } from '../host/files';
import type { InspectOrder, Order, Reply, RunOrder } from './worker/messages';
import { Pulse } from './worker/pulse';

export interface WorkerLimits {
  readonly heapMiB: number;
  /** A step of work that takes longer has hung. */
  readonly hangMs: number;
  /** How long a step may go on once nobody wants its result. */
  readonly unwantedMs: number;
}

const LIMITS: WorkerLimits = { heapMiB: 2048, hangMs: 20_000, unwantedMs: 1000 };
const CHECKS_PER_LIMIT = 4;

export interface WorkerEvents {
  /** What the worker printed. */
  log(text: string): void;
  /** The worker was lost, in words for the user. */
  lost(message: string): void;
}

interface Pending {
  readonly order: RunOrder | InspectOrder;
  readonly onReply: (reply: Reply) => void;
}

/** The worker thread, replaced whenever it dies or hangs. The order that it was on fails; others start again. */
export class WorkerHost {
  private worker: Worker | undefined;
  private pulse = new Pulse();
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private stall = { beat: 0, ms: 0 };

  constructor(
    private readonly script: string,
    private readonly events: WorkerEvents,
    private readonly limits = LIMITS,
  ) {
    this.worker = this.spawn();
    const every = limits.unwantedMs / CHECKS_PER_LIMIT;
    setInterval(() => this.checkPulse(every), every).unref();
  }

  newId(): number {
    return ++this.lastId;
  }

  /** Returns the order's id. */
  submit(draft: Omit<RunOrder, 'id'> | Omit<InspectOrder, 'id'>, onReply: Pending['onReply']): number {
    const order = { ...draft, id: this.newId() };
    this.pending.set(order.id, { order, onReply });
    this.post(order);
    return order.id;
  }

  /** No more replies come after this. With `keep`, a run that has finished can still be inspected. */
  cancel(id: number, { keep = false } = {}): void {
    this.pending.delete(id);
    this.worker?.postMessage({ type: 'cancel', id, keep } satisfies Order);
  }

  private post(order: Order): void {
    this.worker ??= this.spawn();
    this.worker.postMessage(order);
  }

  private spawn(): Worker {
    this.pulse = new Pulse();
    const worker = new Worker(this.script, {
      workerData: this.pulse.buffer,
      resourceLimits: { maxOldGenerationSizeMb: this.limits.heapMiB },
      // Standard output may be carrying the protocol.
      stdout: true,
      stderr: true,
    });
    const ifCurrent = (react: () => void): void => void (worker === this.worker && react());
    for (const stream of [worker.stdout, worker.stderr]) {
      stream.on('data', (chunk) => this.events.log(String(chunk).trimEnd()));
    }
    worker.on('message', ({ id, reply }) => ifCurrent(() => this.deliver(id, reply)));
    worker.on('error', (error) => ifCurrent(() => this.replace(describeDeath(error))));
    worker.on('exit', () => ifCurrent(() => this.replace('stopped unexpectedly')));
    return worker;
  }

  private deliver(id: number, reply: Reply): void {
    const pending = this.pending.get(id);
    if (reply.type === 'done') this.pending.delete(id);
    pending?.onReply(reply);
  }

  /** Counts checks rather than reading a clock, so that a laptop's sleep is no hang. */
  private checkPulse(elapsedMs: number): void {
    const { order, beat } = this.pulse;
    this.stall = {
      beat,
      ms: this.worker && order && beat === this.stall.beat ? this.stall.ms + elapsedMs : 0,
    };
    const { hangMs, unwantedMs } = this.limits;
    if (this.stall.ms >= hangMs) this.replace(`made no progress for ${hangMs / 1000} seconds`);
    else if (this.stall.ms >= unwantedMs && !this.pending.has(order)) this.replace();
  }

  /** Without a `fate`, the worker is only being cut short, and nothing has failed. */
  private replace(fate?: string): void {
    const { order: culprit } = this.pulse;
    void this.worker?.terminate();
    this.worker = undefined;
    if (fate) this.events.lost(`Hunch's simulator ${fate}, and was replaced.`);
    for (const [id, { order }] of [...this.pending]) {
      // With no one order to blame, trying again could go on for ever.
      if (fate && (id === culprit || culprit === 0)) {
        const message = `the simulator ${fate} on this program; it is tried again at the next change`;
        this.deliver(id, { type: 'failed', problem: { severity: 'error', message } });
        this.deliver(id, { type: 'done' });
      } else {
        this.post(order);
      }
    }
  }
}

function describeDeath(error: unknown): string {
  return errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY'
    ? 'ran out of memory'
    : `crashed (${messageOf(error)})`;
}
