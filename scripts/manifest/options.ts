import {
  KEYS,
  OPTION_KEYS,
  dashed,
  type KeyInfo,
  type OptionKey,
} from '../../server/src/analysis/options/keys';
import { PIPELINES, PRESETS } from '../../server/src/pipelines/model';
import { PREDICTORS } from '../../server/src/predictors/registry';

type Schema = Record<string, unknown>;

/** The JSON schema of each option key, for settings, `hunch.json` and launch arguments. */
export function optionProperties(): Record<string, Schema> {
  return Object.fromEntries(
    OPTION_KEYS.map((key) => [
      key,
      { description: KEYS[key].description, ...typeOf(KEYS[key]), ...namesOf(key) },
    ]),
  );
}

/** The schema of `hunch.json`, which takes both spellings of a key. */
export function configSchema(): Schema {
  const properties = optionProperties();
  const spellings = OPTION_KEYS.filter((key) => dashed(key) !== key).map((key) => [
    dashed(key),
    { ...properties[key], doNotSuggest: true },
  ]);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Hunch options',
    type: 'object',
    allowComments: true,
    allowTrailingCommas: true,
    additionalProperties: false,
    properties: { $schema: { type: 'string' }, ...properties, ...Object.fromEntries(spellings) },
  };
}

/** Every setting is empty by default, since a value would override what a preset chooses. */
export function optionSettings(): Schema[] {
  const properties = optionProperties();
  const section = (title: string, groups: KeyInfo['group'][]): Schema => ({
    title,
    properties: Object.fromEntries(
      OPTION_KEYS.filter((key) => groups.includes(KEYS[key].group)).map((key, order) => [
        `hunch.${key}`,
        { ...properties[key], ...unset(properties[key]), scope: 'resource', order },
      ]),
    ),
  });
  return [section('Model', ['model']), section('Program', ['program', 'region'])];
}

function unset({ type, enum: choices, enumDescriptions }: Schema): Schema {
  if (Array.isArray(choices)) {
    const descriptions = Array.isArray(enumDescriptions) ? enumDescriptions : [];
    return { default: '', enum: ['', ...choices], enumDescriptions: ['The default.', ...descriptions] };
  }
  if (type === 'array') return { default: [] };
  if (type === 'object') return { default: {} };
  return type === 'integer' ? { type: ['integer', 'null'], default: null } : { type: 'string', default: '' };
}

function typeOf({ type, choices }: KeyInfo): Schema {
  switch (type) {
    case 'choice':
      return { type: 'string', enum: choices };
    case 'address':
      return { type: ['string', 'integer'] };
    case 'count':
      return { type: 'integer', minimum: 1 };
    case 'paths':
      return { type: 'array', items: { type: 'string' } };
    case 'words':
      return { type: ['string', 'array'], items: { type: ['string', 'number'] } };
    case 'pairs':
      return { type: 'object', additionalProperties: { type: ['string', 'number'] } };
    default:
      return { type: 'string' };
  }
}

function namesOf(key: OptionKey): Schema {
  if (key === 'preset') {
    return { enum: PRESETS.map(({ name }) => name), enumDescriptions: PRESETS.map(({ doc }) => doc) };
  }
  const declared = key === 'predictor' ? PREDICTORS : key === 'pipeline' ? PIPELINES : undefined;
  return declared ? { examples: declared.definitions.map(({ name }) => name) } : {};
}
