import type { Predictor, Table } from '../../../../examples/custom/hunch-predictor';
import { outsideState } from '../../base/state';
import type { ModuleLoader } from '../model';
import { hash } from '../parts/indexing';
import { declaredTables } from './declared-tables';

/** The calls that change a user's predictor, by the names of its methods. */
export const CHANGES = ['update', 'lookup', 'train', 'shift'] as const;
export type Change = (typeof CHANGES)[number];

/** One live copy of a user's predictor. Make it, and call it, inside a guard. */
export class Instance {
  readonly predictor: Predictor;
  readonly tables: readonly Table[];
  readonly storageBits: number;
  readonly historyBits: number;
  /** Whether it has `lookup`, `train` and `shift`. */
  readonly staged: boolean;
  /** The branch that `predict` was last asked about, if nothing has changed since, and its answer. */
  private predictedPc = NaN;
  private predicted = false;
  /** `Math.random` depends only on these, so asking twice gives one answer and a replay gives the same. */
  private updates = 0;
  private draws = 0;

  constructor(
    private readonly path: string,
    private readonly modules: ModuleLoader,
    shift: number,
  ) {
    outsideState(modules);
    const exports = modules.load(path, () => (hash(this.updates, ++this.draws) >>> 0) / 2 ** 32);
    this.enter('constructor');
    const predictor = (this.predictor = instantiate(exports, shift));
    this.tables = declaredTables(predictor);
    const tableBits = predictor.tables
      ? this.tables.reduce((sum, { size, bits }) => sum + size * bits, 0)
      : 0;
    this.storageBits = bitCount('storageBits', predictor.storageBits ?? tableBits);
    this.historyBits = bitCount('historyBits', predictor.historyBits ?? 0);
    const { lookup, train, shift: shifts } = this.predictor;
    this.staged = [lookup, train, shifts].every((method) => typeof method === 'function');
    this.leave(undefined);
  }

  predict(pc: number, target: number): boolean {
    this.enter('predict');
    this.predictedPc = pc;
    this.predicted = direction(this.predictor.predict(pc, target));
    return this.leave(this.predicted);
  }

  /** Returns the prediction, for `update` and `lookup`. */
  change(method: Change, slot: number, pc: number, taken: boolean, target: number): boolean {
    const { predictor } = this;
    let predicted =
      method === 'update' && (pc === this.predictedPc ? this.predicted : this.predict(pc, target));
    this.predictedPc = NaN;
    this.updates = (this.updates + 1) | 0;
    this.enter(method);
    if (method === 'update') predictor.update(pc, taken, target);
    else if (method === 'lookup') predicted = direction(predictor.lookup?.(slot, pc, target));
    else if (method === 'train') predictor.train?.(slot, taken);
    else predictor.shift?.(pc, taken, target);
    return this.leave(predicted);
  }

  /** For calls off the hot path, which may come from outside any guard. */
  call<T>(method: string, work: () => T): T {
    return this.modules.guard(() => {
      this.enter(method);
      return this.leave(work());
    });
  }

  /** Until `leave`, whatever goes wrong is the module's doing. */
  enter(method: string): void {
    const { activity } = this.modules;
    activity.path = this.path;
    activity.method = method;
    this.draws = 0;
  }

  leave<T>(result: T): T {
    this.modules.activity.method = undefined;
    return result;
  }
}

/** Takes the default export, the exports themselves, or else the first named export that can predict. */
function instantiate(exports: unknown, shift: number): Predictor {
  const named = Object(exports) as Record<string, unknown>;
  const canPredict = (value: unknown): boolean => typeof (Object(value) as Predictor).predict === 'function';
  const offered =
    named.default ??
    (typeof exports === 'function' || canPredict(exports) ? exports : undefined) ??
    Object.values(named).find((value) => canPredict(value) || canPredict(Object(value).prototype)) ??
    Object.values(named).find((value) => typeof value === 'function');
  const made: unknown =
    typeof offered !== 'function' || canPredict(offered)
      ? offered
      : offered.prototype
        ? Reflect.construct(offered, [{ shift }])
        : offered({ shift });
  for (const method of ['predict', 'update'] as const) {
    if (typeof (Object(made) as Predictor)[method] === 'function') continue;
    throw new Error(
      `it has no ${method}(); export a class or an object with predict(pc) and update(pc, taken)`,
    );
  }
  return made as Predictor;
}

function bitCount(name: string, bits: number): number {
  if (Number.isSafeInteger(bits) && bits >= 0) return bits;
  throw new Error(`${name} must be a whole number, not ${String(bits)}`);
}

function direction(answer: unknown): boolean {
  if (typeof answer === 'boolean') return answer;
  if (answer === 0 || answer === 1) return answer === 1;
  const shown =
    typeof answer === 'object' && answer ? 'an object' : typeof answer === 'string' ? 'text' : String(answer);
  throw new Error(`it must return true or false, not ${shown}`);
}
