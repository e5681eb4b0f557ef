import type { Files } from '../../base/files';
import { didYouMean } from '../../base/nearest';
import { InputError } from '../../base/problem';
import { parseIsa } from '../../isa/isa-string';
import { resolveModel } from '../../pipelines/model';
import { resolveSpecPaths } from '../../spec/paths';
import { KEYS, dashed, type OptionKey, type Options } from './keys';

/** Turns a path as the user wrote it into one that `Files` can read. */
export type Resolve = (path: string) => string;

export function resolveIn(files: Files, folder: string): Resolve {
  return (path) => files.join(folder, path);
}

/** One option, from JSON or from text. Throws an InputError that says what the key takes. */
export function readOption(key: OptionKey, value: unknown, resolve: Resolve): Options {
  const option: Options = { [key]: readValue(key, value, resolve) };
  if (KEYS[key].group === 'model') resolveModel(option);
  if (option.march !== undefined) parseIsa(option.march);
  return option;
}

/** Later options win; lists and name=value pairs add up. */
export function mergeOptions(...layers: readonly Options[]): Options {
  return layers.reduce<Options>(
    (low, high) => ({
      ...low,
      ...high,
      ...(high.link && { link: [...(low.link ?? []), ...high.link] }),
      ...(high.include && { include: [...high.include, ...(low.include ?? [])] }),
      ...(high.define && { define: { ...low.define, ...high.define } }),
      ...(high.registers && { registers: { ...low.registers, ...high.registers } }),
    }),
    {},
  );
}

/** Decimal, 0x or 0b, with an optional sign. */
export function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0b[01]+|\d+)$/i.exec(text.trim().replaceAll('_', '')) ?? [];
  return digits === undefined ? undefined : sign === '-' ? -BigInt(digits) : BigInt(digits);
}

function readValue(key: OptionKey, value: unknown, resolve: Resolve): Options[OptionKey] {
  const { type, choices = [] } = KEYS[key];
  const refuse = (wanted: string, hint = ''): never => {
    throw new InputError(`${dashed(key)} must be ${wanted}, not ${JSON.stringify(value)}${hint}`);
  };
  const text = (item = value): string => (typeof item === 'string' && item.trim()) || refuse('text');
  switch (type) {
    case 'text':
      return text();
    case 'spec':
      return key === 'predictor' ? resolveSpecPaths(text(), resolve) : text();
    case 'path':
      return resolve(text());
    case 'paths':
      return [value].flat().map((item) => resolve(text(item)));
    case 'words':
      if (!Array.isArray(value)) return wordsOf(String(typeof value === 'number' ? value : text()));
      return value.map((item) => (typeof item === 'object' ? refuse('a list of words') : String(item)));
    case 'choice': {
      const name = String(value).trim().toLowerCase();
      return choices.includes(name)
        ? name
        : refuse(`one of ${choices.join(', ')}`, didYouMean(name, choices));
    }
    case 'address': {
      const address = readNumber(value);
      return address >= 0 ? address : refuse('an address below 2^53, such as 0x10000');
    }
    case 'count': {
      const count = readNumber(value);
      return count >= 1 ? count : refuse('a whole number from 1 up');
    }
    case 'pairs': {
      if (typeof value === 'string' || Array.isArray(value)) {
        const pairs = [value]
          .flat()
          .map((item) => /^([^=]+)(?:=(.*))?$/s.exec(text(item)) ?? refuse('NAME=VALUE'));
        return Object.fromEntries(pairs.map(([, name, given = '1']) => [name.trim(), given]));
      }
      const pairs = typeof value === 'object' && value ? Object.entries(value) : refuse('NAME=VALUE pairs');
      if (pairs.some(([, given]) => typeof given === 'object')) refuse('names with a number or text each');
      return Object.fromEntries(pairs.map(([name, given]) => [name, String(given)]));
    }
  }
}

/** Split at spaces, except inside quotes. */
function wordsOf(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
}

/** A safe integer, also written as 1e9 or 1,000,000; else NaN. */
function readNumber(value: unknown): number {
  if (typeof value !== 'string' && typeof value !== 'number') return NaN;
  const text = String(value).replace(/,(?=\d{3}\b)/g, '');
  const number = Number(parseInteger(text) ?? (/^\d+(\.\d+)?e\+?\d+$/i.test(text) ? text : NaN));
  return Number.isSafeInteger(number) ? number : NaN;
}
