import { MEBIBYTE, MOST_MEMORY } from '../../base/numbers';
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

const [program, model, region] = (['program', 'model', 'region'] as const).map(
  (group) =>
    (type: KeyInfo['type'], value: string, description: string, more?: Partial<KeyInfo>): KeyInfo => ({
      type,
      group,
      value,
      description,
      ...more,
    }),
);

/** Flags, settings, schemas and completion are all made from this table. */
export const KEYS: Readonly<Record<OptionKey, KeyInfo>> = {
  dialect: program('choice', 'name', 'Whose syntax, memory layout and environment calls the program uses.', {
    choices: ['auto', ...DIALECTS],
  }),
  march: program('text', 'isa', 'The ISA string, such as rv64imc.'),
  textBase: program('address', 'address', 'Where the code starts.'),
  dataBase: program('address', 'address', 'Where the data starts.'),
  entry: program('text', 'label', 'The label or function to start at.'),
  registers: program('pairs', 'name=value', 'Starting register values, as numbers or labels.'),
  args: program('words', 'words', "The program's command line."),
  stdin: program('path', 'file', "A file with the program's input."),
  link: program('paths', 'file', 'Other assembly files to link with.'),
  include: program('paths', 'folder', 'Folders to search for includes.'),
  define: program('pairs', 'name=value', 'Names to define beforehand.'),
  maxInstructions: program('count', 'n', 'Stop after this many instructions.'),
  maxMemory: program('count', 'MiB', 'The most memory that the program may use, in MiB.', {
    most: MOST_MEMORY / MEBIBYTE,
  }),
  maxOutput: program('count', 'MiB', 'Stop once the program has printed this many MiB.'),
  maxLines: program('count', 'n', 'The most lines that macros, repeats and includes may make.'),
  preset: model('text', 'name', 'A pipeline with its predictors.'),
  predictor: model('spec', 'spec', 'The direction predictor, such as gshare(history=8).'),
  btb: model('spec', 'spec', 'The branch target buffer: btb(...), none or perfect.'),
  ras: model('spec', 'spec', 'The return address stack: ras(...) or none.'),
  pipeline: model('spec', 'spec', 'The pipeline: classic4, classic5(...) or cva6(...).'),
  update: model('choice', 'when', 'When the tables learn from a branch.', { choices: UPDATES }),
  history: model('choice', 'which', 'Which global history predictions read.', { choices: HISTORIES }),
  maxPredictorMemory: model('count', 'MiB', 'The most memory that a custom predictor may hold, in MiB.'),
  from: region('text', 'label', 'Start counting at this label.'),
  to: region('text', 'label', 'Stop counting at this label.'),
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

/** Values as a `# hunch:` comment spells them. Null takes a key out. */
export type OptionChanges = Readonly<Partial<Record<OptionKey, string | null>>>;
