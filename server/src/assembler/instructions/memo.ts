import type { Instruction } from '../../isa/instruction';

export interface Encoded {
  readonly row: Instruction;
  readonly values: readonly number[];
  readonly bits: number;
  readonly length: number;
}

const MOST_STATEMENTS = 50_000;

/**
 * The instructions that each statement's text has made, where nothing else had a say in them. Most lines of
 * compiler output have been seen before, and looking one up is several times faster than reading it.
 */
export class StatementMemo {
  private readonly known = new Map<string, readonly Encoded[]>();
  private current?: Encoded[];

  find(text: string): readonly Encoded[] | undefined {
    return this.known.get(text);
  }

  /** Remembers what `assemble` records, unless it spoils the record. */
  learn(text: string, assemble: () => void): void {
    this.current = [];
    assemble();
    if (this.current?.length && this.known.size < MOST_STATEMENTS) this.known.set(text, this.current);
    this.current = undefined;
  }

  record(encoded: Encoded): void {
    this.current?.push(encoded);
  }

  /** The statement being read depends on a symbol or on its place, or has something to say each time. */
  spoil(): void {
    this.current = undefined;
  }

  /** The same text may now mean something else. */
  forget(): void {
    if (this.known.size > 0) this.known.clear();
  }
}
