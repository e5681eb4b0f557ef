import type { Files } from '../base/files';
import type { Problem, Span } from '../base/problem';
import type { Dialect, Program } from '../program/program';

export interface AssembleOptions {
  /** Detected when absent. */
  readonly dialect?: Dialect;
  readonly march?: string;
  /** The width when neither `march` nor the source decides. Default 32. */
  readonly defaultXlen?: 32 | 64;
  readonly textBase?: number;
  readonly dataBase?: number;
  readonly entry?: string;
  readonly includeFolders?: readonly string[];
  readonly defines?: Readonly<Record<string, string>>;
  /** For includes. Without it, every include is an error. */
  readonly files?: Files;
  /** Names that get a stub in `Program.imports` when they are left undefined. */
  readonly library?: ReadonlySet<string>;
  /** The most lines that macros, repeats and includes may make. Other limits grow with it. */
  readonly maxLines?: number;
  /** The most that the sections' contents may take together. */
  readonly maxBytes?: number;
}

/** All that the assembler could make of the sources. */
export interface Assembly {
  /** Best effort where there are errors: good for looking things up, not for running. */
  readonly program: Program;
  readonly problems: readonly Problem[];
  /** Each place in the text that defines or uses a name. Worked out on demand, since only editors ask. */
  occurrences(): readonly Occurrence[];
}

export interface Occurrence {
  readonly name: string;
  /** Equal for all occurrences of one thing: two files' local `loop` differ, and so does each `1:`. */
  readonly identity: string;
  readonly kind: 'label' | 'constant' | 'macro';
  readonly isDefinition: boolean;
  readonly span: Span;
}
