import type { Span } from '../base/problem';
import type { LineTable } from './line-table';

export const DIALECTS = ['gnu', 'rars', 'venus', 'ripes', 'qtrvsim'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** The linker's symbol for the start of the thread-local sections, where tp points. */
export const TLS_BASE = '__tls_base';

/** A linked executable, from assembly or from an ELF file. It never changes. */
export interface Program {
  readonly origin: 'assembly' | 'elf';
  readonly xlen: 32 | 64;
  /** The ISA string, where the user or the file gave one. */
  readonly march?: string;
  /** Whether it holds any compressed instruction, which makes predictors index by half-words. */
  readonly compressed: boolean;
  readonly dialect: Dialect;
  /** The evidence for the dialect, to follow "because": "it uses .end_macro on line 4". */
  readonly dialectReason: string;
  /** False where nothing told RARS from Ripes, so that what either would accept is tolerated. */
  readonly dialectCertain: boolean;
  readonly entry: number;
  /** Whether the entry is called like a function, so that returning from it ends the run with a0. */
  readonly entryReturns: boolean;
  readonly sections: readonly Section[];
  readonly symbols: readonly ProgramSymbol[];
  /** Undefined C functions that the environment supplies. Each is a stub of `ecall` and `ret`, 8 bytes. */
  readonly imports: readonly { readonly name: string; readonly address: number }[];
  /** The assembly statement behind each instruction; for a macro, its outermost use. Empty for an ELF file. */
  readonly lines: LineTable;
  /** The C line behind each instruction, from `.loc` or DWARF. */
  readonly sourceLines: LineTable;
  /** For code that a macro made, the statement in the innermost macro's body. */
  readonly macroLines?: LineTable;
  /** What Linux tells start-up code about an ELF file. */
  readonly programHeaders?: { readonly address: number; readonly size: number; readonly count: number };
}

export interface Section {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  /** The first bytes; the rest, up to `size`, are zero. */
  readonly bytes: Uint8Array;
  readonly writable: boolean;
  readonly executable: boolean;
}

export interface ProgramSymbol {
  readonly name: string;
  /** An address, or a constant's value. */
  readonly value: number;
  /** From `.size`, else 0. */
  readonly size: number;
  readonly kind: 'label' | 'function' | 'object' | 'constant';
  readonly global: boolean;
  readonly span?: Span;
}

/** A global symbol wins over local ones of the same name. */
export function findSymbol({ symbols }: Pick<Program, 'symbols'>, name: string): ProgramSymbol | undefined {
  const named = symbols.filter((symbol) => symbol.name === name);
  return named.find((symbol) => symbol.global) ?? named[0];
}

/** Where to show an instruction: its assembly statement if there is one, else its C line. */
export function locate(program: Program, pc: number): Span | undefined {
  return program.lines.at(pc) ?? program.sourceLines.at(pc);
}
