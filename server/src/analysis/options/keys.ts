import { MEBIBYTE } from '../../base/numbers';
import { MOST_MEMORY } from '../../machine/memory/arena';
import { DIALECTS, type Dialect } from '../../program/program';
import { HISTORIES, type ModelOptions, UPDATES } from '../../pipelines/model';

/** What settings, `hunch.json`, a `# hunch:` comment, flags and launch arguments can say. */
export interface Options extends ModelOptions {
  readonly dialect?: Dialect | 'auto';
  readonly march?: string;
  readonly textBase?: number;
  readonly dataBase?: number;
  readonly entry?: string;
  readonly registers?: Readonly<Record<string, string>>;
  readonly args?: readonly string[];
  readonly stdin?: string;
  readonly link?: readonly string[];
  readonly include?: readonly string[];
  readonly define?: Readonly<Record<string, string>>;
  readonly maxInstructions?: number;
  readonly maxMemory?: number;
  readonly maxOutput?: number;
  readonly maxLines?: number;
  readonly maxPredictorMemory?: number;
  readonly from?: string;
  readonly to?: string;
}

export type OptionKey = keyof Options;

export interface KeyInfo {
  readonly type: 'text' | 'choice' | 'address' | 'count' | 'spec' | 'path' | 'paths' | 'pairs' | 'words';
  readonly group: 'program' | 'model' | 'region';
  /** What the value is called in help. */
  readonly value: string;
  readonly description: string;
  readonly choices?: readonly string[];
  /** What a greater count is cut down to, with a warning. */
  readonly most?: number;
}

/** Flags, settings, schemas and completion are all made from this table. */
export const KEYS: Readonly<Record<OptionKey, KeyInfo>> = {
  dialect: {
    type: 'choice',
    group: 'program',
    value: 'name',
    description: 'Whose syntax, memory layout and environment calls the program uses.',
    choices: ['auto', ...DIALECTS],
  },
  march: { type: 'text', group: 'program', value: 'isa', description: 'The ISA string, such as rv64imc.' },
  textBase: { type: 'address', group: 'program', value: 'address', description: 'Where the code starts.' },
  dataBase: { type: 'address', group: 'program', value: 'address', description: 'Where the data starts.' },
  entry: {
    type: 'text',
    group: 'program',
    value: 'label',
    description: 'The label or function to start at.',
  },
  registers: {
    type: 'pairs',
    group: 'program',
    value: 'name=value',
    description: 'Starting register values, as numbers or labels.',
  },
  args: { type: 'words', group: 'program', value: 'words', description: "The program's command line." },
  stdin: { type: 'path', group: 'program', value: 'file', description: "A file with the program's input." },
  link: { type: 'paths', group: 'program', value: 'file', description: 'Other assembly files to link with.' },
  include: {
    type: 'paths',
    group: 'program',
    value: 'folder',
    description: 'Folders to search for includes.',
  },
  define: {
    type: 'pairs',
    group: 'program',
    value: 'name=value',
    description: 'Names to define beforehand.',
  },
  maxInstructions: {
    type: 'count',
    group: 'program',
    value: 'n',
    description: 'Stop after this many instructions.',
  },
  maxMemory: {
    type: 'count',
    group: 'program',
    value: 'MiB',
    description: 'The most memory that the program may use, in MiB.',
    most: MOST_MEMORY / MEBIBYTE,
  },
  maxOutput: {
    type: 'count',
    group: 'program',
    value: 'MiB',
    description: 'Stop once the program has printed this many MiB.',
  },
  maxLines: {
    type: 'count',
    group: 'program',
    value: 'n',
    description: 'The most lines that macros, repeats and includes may make.',
  },
  preset: { type: 'text', group: 'model', value: 'name', description: 'A pipeline with its predictors.' },
  predictor: {
    type: 'spec',
    group: 'model',
    value: 'spec',
    description: 'The direction predictor, such as gshare(history=8).',
  },
  btb: {
    type: 'spec',
    group: 'model',
    value: 'spec',
    description: 'The branch target buffer: btb(...), none or perfect.',
  },
  ras: {
    type: 'spec',
    group: 'model',
    value: 'spec',
    description: 'The return address stack: ras(...) or none.',
  },
  pipeline: {
    type: 'spec',
    group: 'model',
    value: 'spec',
    description: 'The pipeline: classic4, classic5(...) or cva6(...).',
  },
  update: {
    type: 'choice',
    group: 'model',
    value: 'when',
    description: 'When the tables learn from a branch.',
    choices: UPDATES,
  },
  history: {
    type: 'choice',
    group: 'model',
    value: 'which',
    description: 'Which global history predictions read.',
    choices: HISTORIES,
  },
  maxPredictorMemory: {
    type: 'count',
    group: 'model',
    value: 'MiB',
    description: 'The most memory that a custom predictor may hold, in MiB.',
  },
  from: { type: 'text', group: 'region', value: 'label', description: 'Start counting at this label.' },
  to: { type: 'text', group: 'region', value: 'label', description: 'Stop counting at this label.' },
};

export const OPTION_KEYS = Object.keys(KEYS) as OptionKey[];

/** The key as flags and comments spell it: `max-instructions`. */
export function dashed(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Either spelling works everywhere. */
export function findKey(name: string): OptionKey | undefined {
  const plain = name.replace(/[-_]/g, '').toLowerCase();
  return OPTION_KEYS.find((key) => key.toLowerCase() === plain);
}
