import type { CodeView } from '../../machine/code-view';

const ENTRIES = 512;

/** Instruction memory by aligned word. For speed it remembers what it has read during one batch. */
export class FetchWords {
  /** If set, it gets every word that is read, by address. */
  journal: Map<number, number> | undefined = undefined;
  private readonly addresses = new Float64Array(ENTRIES);
  private readonly words = new Int32Array(ENTRIES);
  private readonly batches = new Int32Array(ENTRIES);
  private batch = 1;

  constructor(private readonly code: CodeView) {}

  /** The word that holds an address. */
  at(address: number): number {
    const entry = (address >>> 2) & (ENTRIES - 1);
    if (this.addresses[entry] !== address || this.batches[entry] !== this.batch) this.read(entry, address);
    this.journal?.set(address, this.words[entry]);
    return this.words[entry];
  }

  /** Code and its translation change only between batches. */
  forget(): void {
    this.batch = (this.batch + 1) | 0;
  }

  private read(entry: number, address: number): void {
    this.addresses[entry] = address;
    this.batches[entry] = this.batch;
    const aligned = address - (address & 3);
    this.words[entry] = this.code.halfWord(aligned) | (this.code.halfWord(aligned + 2) << 16);
  }
}
