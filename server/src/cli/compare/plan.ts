import { prepare, FAMILIES, resolveModel, expandSweeps, type ModelOptions } from '../../analysis/session';
import { grouped } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { UsageError, type Flags } from '../flags';
import { requestOf } from '../request';
import { isPipe, isTraceFile } from '../trace-file';

const MAX_VARIANTS = 100_000;
/** More models than this over one execution would crowd each other out of the host's cache. */
const MODELS_PER_TASK = 32;
const LINE_UP = [
  'never',
  'btfn',
  'bimodal(bits=1)',
  'bimodal',
  'local',
  'gshare',
  'tournament',
  'perceptron',
  'tage',
];

/** Some variants of the model over one program or trace. */
export interface Task {
  readonly paths: readonly string[];
  /** With the sweep's first variant, which is the model that the program's counters read. */
  readonly flags: Flags;
  readonly variants: readonly ModelOptions[];
}

export interface Shard {
  /** From 0. */
  readonly index: number;
  readonly count: number;
}

/** This shard's work, in the order of its results, cut so that `threads` can share it. */
export function planTasks(paths: readonly string[], given: Flags, shard: Shard, threads: number): Task[] {
  const variants = variantsOf(given);
  const flags = { ...given, ...variants[0] };
  const subjects = subjectsOf(paths, flags);
  return subjects.flatMap((paths, subject) => {
    const mine = variants.filter((_, i) => (subject * variants.length + i) % shard.count === shard.index);
    const pieces = Math.ceil(threads / subjects.length);
    const size = canRunTwice(paths, flags)
      ? Math.min(MODELS_PER_TASK, Math.ceil(mine.length / pieces))
      : mine.length;
    return Array.from({ length: mine.length && Math.ceil(mine.length / size) }, (_, i) => ({
      paths,
      flags,
      variants: mine.slice(i * size, (i + 1) * size),
    }));
  });
}

/** A pipe can be read only once, and a program that writes files should not race with itself. */
export function canRunTwice(paths: readonly string[], flags: Flags): boolean {
  return !isPipe(paths[0]) && flags.folder === undefined;
}

/** Every combination of the SPECs given, the predictor moving slowest. */
function variantsOf(flags: Flags): ModelOptions[] {
  let variants: ModelOptions[] = [{}];
  try {
    for (const [key, family] of Object.entries(FAMILIES)) {
      const specs = [flags[key as keyof typeof FAMILIES] ?? []]
        .flat()
        .flatMap((text) => expandSweeps(text, family));
      if (variants.length * specs.length > MAX_VARIANTS) {
        throw new InputError(`a comparison may hold at most ${grouped(MAX_VARIANTS)} models`);
      }
      for (const spec of specs) resolveModel({ [key]: spec });
      if (specs.length > 0)
        variants = variants.flatMap((variant) => specs.map((spec) => ({ ...variant, [key]: spec })));
    }
  } catch (error) {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  }
  const nothingToCompare = variants.length === 1 && flags.predictor === undefined;
  return nothingToCompare ? LINE_UP.map((predictor) => ({ ...variants[0], predictor })) : variants;
}

/** Each file is a subject of its own, unless linking them all resolves names that they lack alone. */
function subjectsOf(paths: readonly string[], flags: Flags): (readonly string[])[] {
  const alone = paths.map((path) => [path]);
  if (paths.length === 1 || paths.some((path) => isPipe(path) || isTraceFile(path))) return alone;
  const load = (paths: readonly string[]): { errors: number; imports: string[]; assembled: boolean } => {
    const { problems, assembly } = prepare(requestOf(paths, flags));
    return {
      errors: problems.filter(({ severity }) => severity === 'error').length,
      imports: assembly?.program.imports.map(({ name }) => name) ?? [],
      assembled: assembly !== undefined,
    };
  };
  const linked = load(paths);
  if (!linked.assembled) return alone;
  const apart = alone.map(load);
  const errors = apart.reduce((sum, { errors }) => sum + errors, 0);
  const imports = new Set(apart.flatMap(({ imports }) => imports)).size;
  return linked.errors < errors || (linked.errors === errors && linked.imports.length < imports)
    ? [paths]
    : alone;
}
