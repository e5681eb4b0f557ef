import { ifValid } from '../../base/problem';
import { FAMILIES, type Model } from '../../pipelines/model';
import { type PredictorSpec, usualShift } from '../../predictors/model';
import { parsePredictor, PREDICTORS } from '../../predictors/registry';
import { type Parsed, parseSpec, withOptions } from '../../spec/spec';
import type { BranchCause, Cause } from '../causes/cause';
import { HISTORY_BITS } from '../causes/sample';
import type { Job } from '../run/job';
import type { BranchReport, Fix } from '../report/report';

/** A cause is worth a try if it has this share of a branch's misses, and so many of them. */
const SHARE = 0.25;
const FEWEST = 3;
/** Any branch is cold a few times, and no change is worth that. */
const FEWEST_COLD = 8;
const COLD: readonly Cause[] = ['cold', 'btb-cold'];
const LONG_HISTORY = 4;

/** The job's model with one option changed. */
export interface Change extends Pick<Fix, 'key' | 'value'> {
  readonly model: Model;
}

/** The changes that a branch's causes suggest, the likeliest first. */
export function candidatesFor({ model, program }: Job, branch: BranchReport): Change[] {
  const misses = branch.mispredicts + branch.redirects;
  return branch.explanations
    .filter(
      ({ cause, count }) => count >= Math.max(SHARE * misses, COLD.includes(cause) ? FEWEST_COLD : FEWEST),
    )
    .flatMap((found) =>
      IDEAS[found.cause]({ ...found, model, branch, shift: usualShift(program.compressed) }),
    )
    .flatMap((idea) => ifValid(() => change(model, idea)) ?? []);
}

interface Case extends Pick<BranchCause, 'historyBits' | 'period' | 'callDepth'> {
  readonly model: Model;
  readonly branch: BranchReport;
  readonly otherPc?: string;
  readonly shift: number;
}

/** The value is worked out late, since it may turn out not to be valid. */
type Idea = readonly [key: Fix['key'], value: () => string];
type Options = Record<string, string | number | boolean>;

const IDEAS: Record<Cause, (found: Case) => Idea[]> = {
  static: () => ['btfn', 'always', 'never', 'bimodal', 'local', 'gshare'].map(predictor),
  cold: ({ model }) => [
    altered(model, 'predictor', { init: 2 ** (Number(model.predictor.settings.bits) - 1) }),
    ...shorterHistories(model),
    predictor('bimodal(init=1)'),
  ],
  aliasing: (found) => {
    const { predictor: present } = found.model;
    const grow = [4, 16].map((factor) => (size: number) => factor * size);
    const sizes = [(size: number) => Math.max(size, separatingSize(found, present)), ...grow];
    // Nearby branches collide in gshare whatever its size, until the history is moved off their address bits.
    const apart = { entries: 16 * Number(present.settings.entries), align: 'high' };
    return [
      ...sizes.map((resize): Idea => ['predictor', () => resized(present, resize)]),
      altered(found.model, 'predictor', apart),
      ...shorterHistories(found.model),
    ];
  },
  stale: () => [
    ['history', () => 'speculative'],
    ['update', () => 'execute'],
    ['update', () => 'immediate'],
  ],
  'loop-exit': ({ model, branch: { executed, taken } }) => {
    const run = Math.ceil(executed / Math.min(taken, executed - taken)) - 1;
    return run <= HISTORY_BITS ? localHistory(model, run) : longPeriod(run + 1);
  },
  pattern: ({ model, historyBits = 1, period = 0, otherPc, branch }) => [
    ...(model.predictor.settings.bits === '1' ? [altered(model, 'predictor', { bits: 2 })] : []),
    ...(branch.causes['loop-exit'] ? [] : (otherPc ? globalHistory : localHistory)(model, historyBits)),
    ...longPeriod(period),
  ],
  correlated: ({ model, historyBits = 1 }) => globalHistory(model, historyBits),
  data: ({ period = 0 }) => longPeriod(period),
  'btb-cold': ({ model }) =>
    (['btb', 'ras'] as const).filter((key) => model[key].absent).map((key) => [key, () => key]),
  'btb-evicted': ({ model }) => {
    const [entries, ways] = [Number(model.btb.settings.entries), Number(model.btb.settings.ways)];
    const wider = [2, 4].map((factor) => altered(model, 'btb', { ways: factor * ways }));
    return [...wider, ...[2, 4, 16].map((factor) => altered(model, 'btb', { entries: factor * entries }))];
  },
  'btb-alias': (found) => [
    altered(found.model, 'btb', { entries: separatingSize(found, found.model.btb) }),
    altered(found.model, 'btb', { tag: 'full' }),
  ],
  'target-changed': ({ model, branch }) => {
    if (branch.kind !== 'return') return [];
    return [model.ras.absent ? ['ras', () => 'ras'] : altered(model, 'btb', { typed: true })];
  },
  'ras-overflow': ({ model, callDepth: depth = 1 }) => [
    altered(model, 'ras', { depth }),
    // A wrong path may push further.
    altered(model, 'ras', { depth: 2 * depth }),
    altered(model, 'ras', { counters: true }),
    altered(model, 'ras', { overflow: 'wrap' }),
  ],
  'ras-mismatch': () => [],
};

function localHistory(model: Model, history: number): Idea[] {
  const options = { history, entries: entriesFor(history) };
  const local = `local(history=${history},entries=${options.entries})`;
  const alone =
    model.predictor.pickedBy === 'local' ? altered(model, 'predictor', options) : predictor(local);
  return [alone, beside(model, 'first', local)];
}

function globalHistory(model: Model, history: number): Idea[] {
  const options = { history, entries: entriesFor(history) };
  const sized = (name: string): string => `${name}(history=${history},entries=${options.entries})`;
  const keeps = model.predictor.pickedBy === 'global';
  return [
    keeps ? altered(model, 'predictor', options) : predictor(sized('gshare')),
    predictor(sized('gselect')),
    beside(model, 'second', sized('gshare')),
    // It needs no entry for each combination of the outcomes in between.
    ...(history > LONG_HISTORY ? [predictor('perceptron')] : []),
  ];
}

/** Fewer histories warm up sooner and fill fewer entries. */
function shorterHistories(model: Model): Idea[] {
  const history = Number(model.predictor.settings.history);
  return history > 2
    ? [2, 4].map((part) => altered(model, 'predictor', { history: Math.ceil(history / part) }))
    : [];
}

function longPeriod(period: number): Idea[] {
  return period > HISTORY_BITS + 1 ? ['tage', 'tage-sc-l(budget=8kb)'].map(predictor) : [];
}

/** A tournament with the present predictor, if that has a history whose gains a swap would lose. */
function beside({ predictor: present }: Model, side: 'first' | 'second', newcomer: string): Idea {
  const other = side === 'first' ? 'second' : 'first';
  const complements = present.pickedBy === (side === 'first' ? 'global' : 'local');
  return predictor(complements ? `tournament(${side}=${newcomer},${other}=${present.text})` : present.text);
}

/** The default size, or enough for four branches with this much history. */
function entriesFor(history: number): number {
  return Math.max(4096, 2 ** (history + 2));
}

/** The smallest table indexed by address in which the two branches have different entries. */
function separatingSize({ branch, otherPc = branch.pc, shift }: Case, { settings }: Parsed): number {
  const skipped = Number.isNaN(Number(settings.shift)) ? shift : Number(settings.shift);
  const differing = Number(BigInt.asUintN(32, BigInt(branch.pc) ^ BigInt(otherPc))) >>> skipped;
  return 2 * (differing & -differing);
}

/** The SPEC with each of its tables, and its sides', resized. */
function resized(spec: PredictorSpec, resize: (size: number) => number): string {
  const options: Options = {};
  for (const [key, value] of Object.entries(spec.settings)) {
    if (['entries', 'histories', 'choices'].includes(key)) options[key] = resize(Number(value));
    if (key === 'first' || key === 'second') options[key] = resized(parsePredictor(value), resize);
  }
  return withOptions(spec, options, PREDICTORS);
}

function predictor(text: string): Idea {
  return ['predictor', () => text];
}

/** One of the model's SPECs with some options changed. */
function altered(model: Model, key: 'predictor' | 'btb' | 'ras', options: Options): Idea {
  return [key, () => withOptions(model[key], options, FAMILIES[key])];
}

/** Undefined if the idea changes nothing. Throws an InputError if it does not apply to this model. */
function change(model: Model, [key, value]: Idea): Change | undefined {
  if (key === 'update' || key === 'history') {
    return value() === model[key] ? undefined : { key, value: value(), model: { ...model, [key]: value() } };
  }
  const spec = parseSpec<unknown>(value(), FAMILIES[key]);
  return spec.text === model[key].text
    ? undefined
    : { key, value: spec.text, model: { ...model, [key]: spec } };
}
