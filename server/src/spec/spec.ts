import { didYouMean } from '../base/nearest';
import { InputError } from '../base/problem';
import { listed, type Option } from './options';
import { excerpt, readSpec, type SpecNode, writeSpec } from './syntax';

/** Reads a SPEC. Throws an InputError that gives the valid names or range. */
export function parseSpec<T>(text: string, family: Family<T>): Parsed<T> {
  return interpret(readSpec(text), family);
}

/** The things that one flag chooses among. */
export interface Family<T = unknown> {
  /** For messages: "predictor", "BTB". */
  readonly noun: string;
  readonly definitions: readonly Definition<T>[];
}

/** One name of a family, with its options. */
export interface Definition<T = unknown> {
  readonly name: string;
  readonly doc: string;
  readonly options: Readonly<Record<string, Option>>;
  build(values: Readonly<Record<string, unknown>>, given: ReadonlySet<string>): T;
}

export type Parsed<T = unknown> = T & {
  readonly name: string;
  /** Canonical and short: options in their declared order, without those at their default. */
  readonly text: string;
  /** The text of every option, defaults included. */
  readonly settings: Readonly<Record<string, string>>;
};

export type Values<O> = { readonly [K in keyof O]: O[K] extends Option<infer V> ? V : never };

/**
 * Declares a name, so that `build` gets typed values. `given` holds the keys that the user wrote.
 * `build` returns a plain object, and throws an InputError if the values do not go together.
 */
export function define<O extends Record<string, Option>, T>(definition: {
  name: string;
  doc: string;
  options: O;
  build(values: Values<O>, given: ReadonlySet<string>): T;
}): Definition<T> {
  return definition as Definition<T>;
}

/** The SPEC with some options changed, in canonical form. Values are SPEC text. */
export function withOptions(
  spec: Parsed,
  changes: Readonly<Record<string, string | number | boolean>>,
  family: Family,
): string {
  const kept = readSpec(spec.text).args.filter(({ key }) => !Object.hasOwn(changes, key));
  const changed = Object.entries(changes).map(([key, value]) => ({ key, value: readSpec(String(value)) }));
  return interpret({ word: spec.name, args: [...kept, ...changed] }, family).text;
}

export function findDefinition<T>(word: string, family: Family<T>): Definition<T> {
  const definition = family.definitions.find(({ name }) => name === word.toLowerCase());
  if (definition) return definition;
  const names = family.definitions.map(({ name }) => name);
  throw new InputError(
    `unknown ${family.noun} ${excerpt(word)} (choose ${listed(names)})${didYouMean(word, names)}`,
  );
}

export function findOption({ name, options }: Definition, key: string): Option {
  if (Object.hasOwn(options, key)) return options[key];
  const keys = Object.keys(options);
  const valid = keys.length === 0 ? 'it takes none' : `it takes ${listed(keys, 'and')}`;
  throw new InputError(`${name} has no option ${excerpt(key)} (${valid})${didYouMean(key, keys)}`);
}

function interpret<T>(node: SpecNode, family: Family<T>): Parsed<T> {
  const definition = findDefinition(node.word, family);
  const { name } = definition;
  const given = new Map<string, SpecNode>();
  for (const { key, value } of node.args) {
    findOption(definition, key);
    if (given.has(key)) throw new InputError(`${name}: ${key} is given twice`);
    given.set(key, value);
  }
  const values: Record<string, unknown> = {};
  const settings: Record<string, string> = {};
  const changed: string[] = [];
  for (const [key, option] of Object.entries(definition.options)) {
    const written = given.get(key) ?? (option.default === undefined ? undefined : readSpec(option.default));
    if (!written) throw new InputError(`${name} needs ${key}=, ${option.expects}`);
    [values[key], settings[key]] = readValue(written, option, `${name}: ${key}`);
    if (settings[key] !== option.default) changed.push(`${key}=${settings[key]}`);
  }
  const text = changed.length === 0 ? name : `${name}(${changed.join(',')})`;
  return { ...definition.build(values, new Set(given.keys())), name, text, settings };
}

function readValue(node: SpecNode, option: Option, label: string): [value: unknown, text: string] {
  if (option.family) {
    const spec = interpret(node, option.family());
    return [spec, spec.text];
  }
  const value = node.args.length === 0 ? option.read(node.word) : undefined;
  if (value !== undefined) return [value, writeSpec({ word: String(value), args: [] })];
  const hint = /^\w+\.\.\w+$/.test(node.word) ? '; only compare sweeps a range' : '';
  const written = node.args.length === 0 ? node.word : writeSpec(node);
  throw new InputError(`${label} must be ${option.expects}, not ${excerpt(written)}${hint}`);
}
