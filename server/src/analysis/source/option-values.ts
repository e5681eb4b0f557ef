import { KEYS, OPTION_KEYS, dashed, type OptionKey } from '../options/keys';
import { PRESETS } from '../../pipelines/model';
import type { Family } from '../../spec/spec';
import { familyOf, type OptionContext } from './option-context';

export interface Choice {
  readonly value: string;
  readonly description?: string;
}

const COMMON_ISAS = ['rv32i', 'rv32im', 'rv32imac', 'rv32gc', 'rv64i', 'rv64im', 'rv64imc', 'rv64gc'];

/** The values of a key that takes one of a few names. */
export function choicesFor(key: OptionKey): Choice[] {
  const family = familyOf(key);
  if (family) return namesIn(family);
  if (key === 'preset') return PRESETS.map(({ name, doc }) => ({ value: name, description: doc }));
  return (key === 'march' ? COMMON_ISAS : (KEYS[key].choices ?? [])).map((value) => ({ value }));
}

/** The words that may stand at a place in a `# hunch:` comment. */
export function choicesAt(context: OptionContext): Choice[] {
  switch (context.expects) {
    case 'key':
      return OPTION_KEYS.map((key) => ({ value: dashed(key), description: KEYS[key].description }));
    case 'value':
      return context.key ? choicesFor(context.key) : [];
    case 'option':
      return Object.entries(context.of?.options ?? {}).map(([value, { doc, expects }]) => ({
        value,
        description: `${doc.replace(/\.$/, '')}. It takes ${expects}.`,
      }));
    case 'setting': {
      const { family, choices = [], default: usual } = context.option ?? {};
      if (family) return namesIn(family());
      return [...new Set([...(usual ? [usual] : []), ...choices])].map((value) => ({ value }));
    }
  }
}

/** A choice with its defaults spelt out, such as "bimodal(entries=1024, bits=2)". */
export function describeSpec(context: OptionContext, name: string): string {
  if (context.expects === 'option') return `${name}=${context.of?.options[name]?.default ?? '…'}`;
  const family = context.expects === 'setting' ? context.option?.family?.() : familyOf(context.key);
  const options = family?.definitions.find((definition) => definition.name === name)?.options ?? {};
  const settings = Object.entries(options).map(([key, option]) => `${key}=${option.default ?? '…'}`);
  return settings.length === 0 ? name : `${name}(${settings.join(', ')})`;
}

function namesIn({ definitions }: Family): Choice[] {
  return definitions.map(({ name, doc }) => ({ value: name, description: doc }));
}
