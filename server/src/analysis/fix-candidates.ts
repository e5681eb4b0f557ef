import { InputError } from '../base/problem';
import type { Model } from '../pipelines/model';
import { BTBS, parseBtb } from '../predictors/btb';
import type { PredictorSpec } from '../predictors/model';
import { parseRas, RASES } from '../predictors/ras';
import { parsePredictor, PREDICTORS } from '../predictors/registry';
import { type Parsed, withOptions } from '../predictors/spec';
import type { BranchCause, Cause } from './causes/cause';
import { HISTORY_BITS } from './causes/sample';
import type { Job } from './job';
import type { BranchReport, Fix } from './report';

/** A cause is worth a try if it has this share of a branch's misses, and so many of them. */
const SHARE = 0.25;
const FEWEST = 3;
/** Any branch is cold a few times, and no change is worth that. */
const FEWEST_COLD = 8;

/** The job's model with one option changed. */
export interface Change extends Pick<Fix, 'key' | 'value'> {
  readonly model: Model;
}

/** The changes that a branch's causes suggest, the likeliest first. */
export function candidatesFor({ model, program }: Job, branch: BranchReport): Change[] {
  const misses = branch.mispredicts + branch.redirects;
  return branch.explanations
    .filter(
      ({ cause, count }) => count >= Math.max(SHARE * misses, cause.endsWith('cold') ? FEWEST_COLD : FEWEST),
    )
    .flatMap((found) => IDEAS[found.cause]({ ...found, model, branch, shift: program.compressed ? 1 : 2 }))
    .flatMap((idea) => change(model, idea) ?? []);
}

interface Case extends Pick<BranchCause, 'historyBits' | 'callDepth'> {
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
    predictorWith(model, { init: 2 ** (Number(model.predictor.settings.bits) - 1) }),
    predictor('bimodal(init=1)'),
  ],
  aliasing: (found) => {
    const { predictor } = found.model;
    const sizes = [
      (size: number) => Math.max(size, separatingSize(found, predictor)),
      ...[2, 4, 16].map(times),
    ];
    return sizes.map((resize) => ['predictor', () => resized(predictor, resize)]);
  },
  stale: () => [
    ['history', () => 'speculative'],
    ['update', () => 'execute'],
    ['update', () => 'immediate'],
  ],
  'loop-exit': ({ model, branch: { executed, taken } }) => {
    const run = Math.ceil(executed / Math.min(taken, executed - taken)) - 1;
    return run <= HISTORY_BITS ? localHistory(model, run) : [predictor('tage-sc-l')];
  },
  pattern: ({ model, historyBits = 1, branch }) => [
    ...(model.predictor.settings.bits === '1' ? [predictorWith(model, { bits: 2 })] : []),
    ...(branch.causes['loop-exit'] ? [] : localHistory(model, historyBits)),
  ],
  correlated: ({ model, historyBits: history = 1 }) => {
    const options = { history, entries: entriesFor(history) };
    const keeps = ['gshare', 'gselect'].includes(model.predictor.name);
    const gshare = `gshare(history=${history},entries=${options.entries})`;
    return [keeps ? predictorWith(model, options) : predictor(gshare), beside(model, 'second', gshare)];
  },
  data: () => [],
  'btb-cold': ({ model }) => (model.btb.name === 'none' ? [['btb', () => 'btb']] : []),
  'btb-evicted': ({ model }) => {
    const [entries, ways] = [Number(model.btb.settings.entries), Number(model.btb.settings.ways)];
    const wider = [2, 4].map((factor) => btbWith(model, { ways: factor * ways }));
    return [...wider, ...[2, 4, 16].map((factor) => btbWith(model, { entries: factor * entries }))];
  },
  'btb-alias': (found) => [
    btbWith(found.model, { entries: separatingSize(found, found.model.btb) }),
    btbWith(found.model, { tag: 'full' }),
  ],
  'target-changed': ({ model, branch }) => {
    if (branch.kind !== 'return') return [];
    return [model.ras.name === 'none' ? ['ras', () => 'ras'] : btbWith(model, { typed: true })];
  },
  'ras-overflow': ({ model, callDepth: depth = 1 }) => [
    rasWith(model, { depth }),
    rasWith(model, { counters: true }),
    rasWith(model, { overflow: 'wrap' }),
  ],
  'ras-mismatch': () => [],
};

function localHistory(model: Model, history: number): Idea[] {
  const options = { history, entries: entriesFor(history) };
  const local = `local(history=${history},entries=${options.entries})`;
  const alone = model.predictor.name === 'local' ? predictorWith(model, options) : predictor(local);
  return [alone, beside(model, 'first', local)];
}

/** A tournament with the present predictor, if that has a history whose gains a swap would lose. */
function beside({ predictor: present }: Model, side: 'first' | 'second', newcomer: string): Idea {
  const other = side === 'first' ? 'second' : 'first';
  const complements = (side === 'first' ? ['gshare', 'gselect'] : ['local']).includes(present.name);
  return predictor(complements ? `tournament(${side}=${newcomer},${other}=${present.text})` : present.text);
}

/** The default size, or enough for four branches with this much history. */
function entriesFor(history: number): number {
  return Math.max(4096, 2 ** (history + 2));
}

/** The smallest table indexed by address in which the two branches have different entries. */
function separatingSize({ branch, otherPc = branch.pc, shift }: Case, { settings }: Parsed): number {
  const skipped = /^\d/.test(settings.shift) ? Number(settings.shift) : shift;
  const differing = Number(BigInt.asUintN(32, BigInt(branch.pc) ^ BigInt(otherPc))) >>> skipped;
  return 2 * (differing & -differing);
}

/** The SPEC with each of its tables, and its sides', resized. */
function resized(spec: PredictorSpec, resize: (size: number) => number): string {
  const options: Options = {};
  for (const [key, value] of Object.entries(spec.settings)) {
    if (key === 'entries' || key === 'histories') options[key] = resize(Number(value));
    if (key === 'first' || key === 'second') options[key] = resized(parsePredictor(value), resize);
  }
  return withOptions(spec, options, PREDICTORS);
}

function times(factor: number): (size: number) => number {
  return (size) => factor * size;
}

function predictor(text: string): Idea {
  return ['predictor', () => text];
}

function predictorWith(model: Model, options: Options): Idea {
  return ['predictor', () => withOptions(model.predictor, options, PREDICTORS)];
}

function btbWith(model: Model, options: Options): Idea {
  return ['btb', () => withOptions(model.btb, options, BTBS)];
}

function rasWith(model: Model, options: Options): Idea {
  return ['ras', () => withOptions(model.ras, options, RASES)];
}

/** Undefined if the idea does not apply to this model, or changes nothing. */
function change(model: Model, [key, value]: Idea): Change | undefined {
  try {
    if (key === 'update' || key === 'history') {
      return value() === model[key]
        ? undefined
        : { key, value: value(), model: { ...model, [key]: value() } };
    }
    const spec = { predictor: parsePredictor, btb: parseBtb, ras: parseRas }[key](value());
    return spec.text === model[key].text
      ? undefined
      : { key, value: spec.text, model: { ...model, [key]: spec } };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
