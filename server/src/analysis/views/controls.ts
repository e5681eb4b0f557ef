import { ifValid } from '../../base/problem';
import { FAMILIES, type Model, PRESETS } from '../../pipelines/model';
import type { Option } from '../../spec/options';
import { findDefinition, parseSpec, withOptions, type Family, type Parsed } from '../../spec/spec';
import { KEYS } from '../options/keys';
import type { Choice, Control, Setting } from './answers';

/** An integer option offers every value up to this, and powers of two beyond. */
const EVERY_VALUE_UP_TO = 32;

/** The model's options, each with the valid values that it could be changed to. */
export function controlsOf(model: Model): Control[] {
  const plain = (key: Control['key'], label: string, value: string, choices: Choice[]): Control => ({
    key,
    label,
    value,
    choices,
    description: KEYS[key].description,
    parameters: [],
  });
  const words = (key: 'update' | 'history', label: string): Control =>
    plain(key, label, model[key], KEYS[key].choices?.map((word) => ({ label: word, spec: word })) ?? []);
  const spec = (key: keyof typeof FAMILIES, label: string): Control => ({
    ...plain(key, label, model[key].name, namesOf(model[key], FAMILIES[key])),
    parameters: parametersOf(model[key], FAMILIES[key]),
  });
  const presets = PRESETS.map(({ name, doc }) => ({ label: name, spec: name, description: doc }));
  return [
    plain('preset', 'Preset', model.preset, presets),
    spec('predictor', 'Predictor'),
    spec('btb', 'BTB'),
    spec('ras', 'RAS'),
    spec('pipeline', 'Pipeline'),
    words('update', 'Update'),
    words('history', 'History'),
  ];
}

function namesOf(current: Parsed, family: Family): Choice[] {
  return family.definitions.flatMap(({ name, doc }) => {
    const spec = name === current.name ? current.text : ifValid(() => parseSpec(name, family).text);
    return spec === undefined ? [] : [{ label: name, spec, description: doc }];
  });
}

function parametersOf(current: Parsed, family: Family): Setting[] {
  return Object.entries(findDefinition(current.name, family).options).map(([key, option]) => {
    const value = current.settings[key];
    const labels = [...new Set([...valuesOf(option), value])];
    const choices = labels.flatMap((label) => {
      const spec = ifValid(() => withOptions(current, { [key]: label }, family));
      return spec === undefined ? [] : [{ label, spec }];
    });
    return { label: key, description: option.doc, value, choices };
  });
}

function valuesOf({ kind, choices, family, min = 0, max = -1 }: Option): string[] {
  if (family) return family().definitions.map(({ name }) => name);
  const numbers: string[] = [];
  for (let value = min; value <= max;) {
    numbers.push(String(value));
    const byOne = value < (kind === 'size' ? 1 : EVERY_VALUE_UP_TO);
    value = byOne ? value + 1 : 2 ** (Math.floor(Math.log2(value)) + 1);
  }
  return [...choices, ...numbers];
}
