import type { Inspector } from '../../analysis/debugging';

/** Each holds its checkpoints, so only a few are kept. Any other is run again when it is asked about. */
const KEPT = 3;

/** The finished runs that were used most recently, by id. */
export class KeptRuns {
  private readonly inspectors = new Map<number, Inspector>();

  get(id: number): Inspector | undefined {
    return this.inspectors.get(id);
  }

  /** Adds a run, or marks it as just used. */
  keep(id: number, inspector: Inspector): void {
    this.inspectors.delete(id);
    this.inspectors.set(id, inspector);
    const [oldest] = this.inspectors.keys();
    if (this.inspectors.size > KEPT) this.delete(oldest);
  }

  delete(id: number): void {
    this.inspectors.delete(id);
  }
}
