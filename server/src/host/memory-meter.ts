/* eslint-disable @typescript-eslint/no-require-imports -- most runs have no module to meter */
import type * as Inspector from 'node:inspector';
import type * as V8 from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MEBIBYTE } from '../base/numbers';

const v8 = (): typeof V8 => require('node:v8') as typeof V8;

const LOOK_EVERY_MS = 2;
/** Reading the clock costs as much as a prediction, so quick code does it only once in this many ticks. */
const MOST_TICKS = 64;
const LONG_ARRAY = 1 << 16;
/** What the engine's own objects may grow by, and the least growth that is worth an audit. */
const SMALL = 32 * MEBIBYTE;
/** Of V8's heap. A full one ends the process. */
const USABLE_SHARE = 0.6;
/** Finding causes runs so many more copies of a predictor. */
const COPIES = 2;

/** Bytes of this thread's: JavaScript objects, and the contents of typed arrays. */
type Usage = Readonly<Record<'heap' | 'buffers', number>>;

/** Measures what users' modules keep from now on, and throws from their code once that is over the limit. */
export class MemoryMeter {
  /** What was used up. The module cannot catch its way past this: only its caller clears it. */
  passed: 'limit' | 'heap' | undefined;
  /** The bytes in use when it last looked. */
  latest = usedBytes();
  private readonly start: Usage;
  /** Most growth is garbage or the engine's. Telling which is slow, so it waits for this much in all. */
  private nextAudit: number;
  /** What further copies began with. That is no doing of the user's, so it is not counted. */
  private spared = 0;
  private ticks = 0;
  private polledAt = 0;
  private lookedAt = 0;

  constructor(readonly limit: number) {
    // Earlier runs may have left much, alive or not.
    this.start = usedBytes() > limit / 4 ? withoutEngine() : { heap: usage().heap, buffers: 0 };
    this.nextAudit = usedBytes(this.start) + Math.min(limit, heapRoom());
  }

  /** Returns how many ticks may pass before the next call. */
  poll(): number {
    const now = performance.now();
    this.ticks = now - this.polledAt > LOOK_EVERY_MS ? 0 : Math.min(2 * this.ticks + 1, MOST_TICKS);
    this.polledAt = now;
    if (now - this.lookedAt > LOOK_EVERY_MS || this.passed) this.look();
    return this.ticks;
  }

  copied(bytes: number): void {
    if (this.spared < COPIES * bytes) this.spared += Math.min(bytes, this.limit);
  }

  /** A long array is judged before anything can fill it. */
  made<T extends ArrayLike<unknown>>(array: T): T {
    if (array.length > LONG_ARRAY) this.look();
    return array;
  }

  /** An audit inside a call uses up the module's time, so there it waits for a quarter more. */
  look(slack = Math.min(this.limit, heapRoom()) / 4): void {
    this.lookedAt = performance.now();
    this.latest = usedBytes();
    if (!this.passed && this.latest > this.nextAudit + slack) this.audit();
    if (this.passed) throw new RangeError('out of memory');
  }

  private audit(): void {
    const { start, limit } = this;
    // This stands if the time runs out before the audit's end.
    this.passed = 'limit';
    // Node has no other way to ask for a collection and wait for it.
    v8().setFlagsFromString('--expose-gc');
    runInNewContext('gc()');
    const { heap, buffers } = usage();
    const objects = Math.max(0, heap - start.heap - SMALL);
    // Finding the engine's buffers takes long among many objects, and a leak of those will soon show by itself.
    const held = objects + (buffers > objects ? withoutEngine().buffers - start.buffers : 0) - this.spared;
    if (held > limit) return;
    // With little of it theirs, a full heap is not the modules' doing.
    this.passed = objects > 8 * SMALL && heapRoom() < 0 ? 'heap' : undefined;
    if (!this.passed)
      this.nextAudit = usedBytes() + Math.max(Math.min(limit - held, heapRoom()), SMALL, limit / 8);
  }
}

export function usedBytes({ heap, buffers } = usage()): number {
  return heap + buffers;
}

function usage(): Usage {
  const { used_heap_size: heap, external_memory: external } = v8().getHeapStatistics();
  // Only the first counts WebAssembly memory, and only the second shared buffers.
  return { heap, buffers: Math.max(external, process.memoryUsage().arrayBuffers) };
}

function heapRoom(): number {
  const { heap_size_limit: size, used_heap_size: used } = v8().getHeapStatistics();
  return USABLE_SHARE * size - used;
}

/**
 * What is alive, less the engine's buffers: programs' memory, tables, checkpoints. Modules run in contexts of
 * their own, so the main context's buffers are the engine's, but for the `Buffer`s that modules get from Node.
 */
function withoutEngine(): Usage {
  const session = new (require('node:inspector') as typeof Inspector).Session();
  session.connect();
  const functionDeclaration = 'function () { return this.reduce((sum, one) => sum + one.byteLength, 0); }';
  const bytesOfAll = (kind: string): number => {
    let bytes = 0;
    // A session on its own thread answers at once. The query collects the garbage first.
    session.post('Runtime.evaluate', { expression: `${kind}.prototype` }, (_, { result }) =>
      session.post('Runtime.queryObjects', { prototypeObjectId: result.objectId! }, (_, { objects }) =>
        session.post(
          'Runtime.callFunctionOn',
          { objectId: objects.objectId, functionDeclaration },
          (_, { result }) => (bytes = Number(result.value)),
        ),
      ),
    );
    return bytes;
  };
  const engine = bytesOfAll('ArrayBuffer') - bytesOfAll('Buffer');
  session.disconnect();
  const { heap, buffers } = usage();
  return { heap, buffers: buffers - engine };
}
