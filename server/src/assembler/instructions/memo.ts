import type { Instruction } from '../../isa/instruction';

export interface Encoded {
  readonly row: Instruction;
  readonly values: readonly number[];
  readonly bits: number;
  readonly length: number;
}

/** What a statement made, and where its parts lie in its text. */
export interface KnownStatement {
  readonly instructions: readonly Encoded[];
  readonly start: number;
  readonly mnemonicEnd: number;
  readonly end: number;
}

const MOST_STATEMENTS = 50_000;

/**
 * The instructions that each statement's text has made, where nothing else had a say in them. Most lines of
 * compiler output have been seen before, and looking one up is several times faster than reading it.
 */
export class StatementMemo {
  private readonly known = new Map<string, KnownStatement>();
  private current?: Encoded[];

  find(text: string): KnownStatement | undefined {
    return this.known.get(text);
  }

  /** Starts the record of a statement. */
  begin(): void {
    this.current = [];
  }

  record(encoded: Encoded): void {
    this.current?.push(encoded);
  }

  /** Remembers what has been recorded, unless the statement spoiled it. */
  learn(text: string, start: number, mnemonicEnd: number, end: number): void {
    const { current, known } = this;
    this.current = undefined;
    // An array that has been pushed to holds spare room, which its copy does not.
    if (current?.length && known.size < MOST_STATEMENTS)
      known.set(text, { instructions: current.slice(), start, mnemonicEnd, end });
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
