import type { Parsed } from '../spec/spec';
import type { Assembly } from './parts/assembly';
import type { DirectionPredictor, Twin } from './predictor';

/** What a predictor's SPEC stands for. */
export interface PredictorModel extends Traits {
  create(context: PredictorContext & { twin: true }): Twin;
  create(context: PredictorContext): DirectionPredictor;
  /** Builds it as a part of another predictor. */
  assemble(context: PredictorContext): Assembly;
}

/** What the rest of the engine needs to know of a predictor, in place of its name. */
export interface Traits {
  /** It is a fixed rule that learns nothing, and so has no twin. */
  readonly fixed?: boolean;
  /** It stands for no prediction at all: fetch waits for every branch and jump. */
  readonly stalls?: boolean;
  /** It reads branch targets, which some traces lack. */
  readonly needsTargets?: boolean;
  /** For one made of others, the entries of them all. */
  readonly entries?: number;
  /** It runs the user's code, so its work belongs inside `ModuleLoader.guard`. */
  readonly custom?: boolean;
  /** About how many times slower it is to simulate than one table of counters; 1 if absent. */
  readonly relativeCost?: number;
  /** Its counters are picked by this kind of history, and its options `history` and `entries` size both. */
  readonly pickedBy?: 'local' | 'global';
}

export type PredictorSpec = Parsed<PredictorModel>;

export interface PredictorContext {
  /** The address bits that tables skip unless their SPEC says otherwise: 2, or 1 with compressed code. */
  readonly shift: number;
  /** The width of an address, for the storage of a BTB or RAS; 32 if absent. */
  readonly xlen?: number;
  /** Absent where the user's code may not run. */
  readonly modules?: ModuleLoader;
  /** Asks for a twin: the same predictor, but with private entries for each branch. */
  readonly twin?: boolean;
  /** Nobody will look at its tables, so they need not remember which branches wrote each entry. */
  readonly unwatched?: boolean;
  /** Ends its tables' names, which keeps those of a tournament's two sides apart. */
  readonly suffix?: string;
}

/** Runs the user's modules. */
export interface ModuleLoader {
  /** The user's code that is running, kept up by whoever calls it. Between calls `method` is undefined. */
  readonly activity: { path: string; method: string | undefined };
  /** The MiB that all modules together may hold. Set it before the first `load`. */
  maxMemory?: number;
  /** Runs the module afresh, with variables and a `Math.random` of its own, and returns its exports. */
  load(path: string, random: () => number): unknown;
  /** Does work that calls loaded modules. If one throws, hangs or leaks, throws an InputError that names it. */
  guard<T>(work: () => T): T;
}

/** The low address bits that are the same in every instruction, and so are left out of indices. */
export function usualShift(compressed: boolean): number {
  return compressed ? 1 : 2;
}
