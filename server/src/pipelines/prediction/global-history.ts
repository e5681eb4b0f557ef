import { bit } from '../../base/bit';
import { headingOf, historyLook, tableOf } from '../../predictors/parts/looks';
import { type EntryRead, SLOTS, type Table } from '../../predictors/predictor';

/** A longer history is shown by its newest outcomes. */
const SHOWN_BITS = 64;

/**
 * The speculative and the retired GHR, for display: a predictor keeps its history in whatever form suits it.
 * They are two positions in one sequence of outcomes, since a mispredict repairs the first to what the second
 * will hold before anything on the right path reads it.
 */
export class GlobalHistory {
  readonly tables: readonly Table[];
  private readonly outcomes = new Uint8Array(2 * SLOTS);
  private fetched = 0;
  private retired = 0;

  constructor(
    private readonly bits: number,
    private readonly newestHigh: boolean,
  ) {
    this.tables = [
      this.table('GHR', 'The speculative global history, moved at fetch', () => this.fetched),
      this.table('RetiredGHR', 'The retired global history, moved at commit', () => this.retired),
    ];
  }

  fetch(taken: boolean): void {
    this.outcomes[this.fetched] = bit(taken);
    this.fetched = (this.fetched + 1) & (2 * SLOTS - 1);
  }

  retire(): void {
    this.retired = (this.retired + 1) & (2 * SLOTS - 1);
  }

  /** Moves both at once. */
  push(taken: boolean): void {
    this.fetch(taken);
    this.retired = this.fetched;
  }

  /** Likewise for the first `count` of these, of which only the newest can ever be shown. */
  pushAll(taken: Uint8Array, count: number): void {
    for (let i = Math.max(0, count - SHOWN_BITS); i < count; i++) this.push(taken[i] === 1);
  }

  explain(speculative: boolean): EntryRead {
    const table = this.tables[speculative ? 0 : 1];
    const state = `${table.row(0)[0]}, newest ${this.newestHigh ? 'first' : 'last'}`;
    return { table: table.name, index: 0, arithmetic: '', state, isRegister: true };
  }

  /** The newest `length` outcomes before a position, as the register holds them. */
  private text(end: number, length: number): string {
    const outcomes = Array.from({ length }, (_, i) => this.outcomes[(end - length + i) & (2 * SLOTS - 1)]);
    return (this.newestHigh ? outcomes.reverse() : outcomes).join('');
  }

  private table(name: string, what: string, end: () => number): Table {
    const bits = Math.min(this.bits, 32);
    const description = `${what}; the newest outcome is ${this.newestHigh ? 'first' : 'last'}`;
    const value = (): number => parseInt(this.text(end(), bits), 2);
    return {
      ...tableOf({ ...headingOf(name), description, size: 1 }, historyLook(bits), value),
      row: () => [(this.bits > SHOWN_BITS ? '…' : '') + this.text(end(), Math.min(this.bits, SHOWN_BITS))],
    };
  }
}
