import { didYouMean } from '../base/nearest';
import { InputError } from '../base/problem';
import { BTBS, type BtbSpec, parseBtb } from '../predictors/targets/btb';
import type { PredictorSpec } from '../predictors/model';
import { listed } from '../spec/options';
import { parseRas, RASES, type RasSpec } from '../predictors/targets/ras';
import { parsePredictor, PREDICTORS } from '../predictors/registry';
import { parseSpec } from '../spec/spec';
import { excerpt } from '../spec/syntax';
import { type Preset, PRESETS } from './presets';
import { PIPELINES, type PipelineSpec } from './registry';

export { PIPELINES, PRESETS };
/** The SPECs that each key takes. */
export const FAMILIES = { predictor: PREDICTORS, btb: BTBS, ras: RASES, pipeline: PIPELINES };
export const UPDATES = ['immediate', 'execute', 'commit'] as const;
export const HISTORIES = ['speculative', 'retired'] as const;

/** The model's options as the user wrote them. */
export interface ModelOptions {
  readonly preset?: string;
  readonly predictor?: string;
  readonly btb?: string;
  readonly ras?: string;
  readonly pipeline?: string;
  readonly update?: string;
  readonly history?: string;
}

/** A pipeline and its predictors, checked and ready to create. */
export interface Model {
  readonly preset: string;
  readonly predictor: PredictorSpec;
  readonly btb: BtbSpec;
  readonly ras: RasSpec;
  readonly pipeline: PipelineSpec;
  readonly update: (typeof UPDATES)[number];
  readonly history: (typeof HISTORIES)[number];
  /** Fetch is steered by the one-level unit of `simple-bpu`. */
  readonly oneLevel: boolean;
}

/** Fills in from the preset what is not given. Throws an InputError that gives the valid names or range. */
export function resolveModel(options: ModelOptions): Model {
  const given = options.pipeline === undefined ? undefined : parseSpec(options.pipeline, PIPELINES);
  const preset = choosePreset(options.preset, given?.ownPreset);
  const option = (key: keyof Preset['options']): string => options[key] ?? preset.options[key];
  const pipeline = given ?? parseSpec(preset.options.pipeline, PIPELINES);
  return {
    preset: preset.name,
    predictor: parsePredictor(option('predictor')),
    btb: parseBtb(option('btb')),
    ras: parseRas(option('ras')),
    pipeline,
    update: oneOf('update', option('update'), UPDATES),
    history: oneOf('history', option('history'), HISTORIES),
    oneLevel: preset.oneLevel === true && !pipeline.ownPreset,
  };
}

/** The first preset is the default, and gives way to a pipeline's own. */
function choosePreset(word = PRESETS[0].name, own = PRESETS[0].name): Preset {
  const names = PRESETS.map(({ name }) => name);
  return PRESETS[names.indexOf(oneOf('preset', word, names)) || names.indexOf(own)];
}

function oneOf<W extends string>(key: string, word: string, words: readonly W[]): W {
  const found = words.find((valid) => valid === word.trim().toLowerCase());
  if (found) return found;
  throw new InputError(`${key} must be ${listed(words)}, not ${excerpt(word)}${didYouMean(word, words)}`);
}
