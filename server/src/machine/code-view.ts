import type { CodeView } from './batch';
import type { Hart } from './hart';
import type { Paging } from './memory/paging';
import { walk } from './memory/page-walk';

type Regimes = Pick<Paging, 'fetch' | 'data'>;

export class BatchCodeView implements CodeView {
  private regimes: Regimes;

  constructor(private readonly hart: Hart) {
    this.regimes = hart.mmu.paging;
  }

  /** Keeps to the present translation, which the batch's last instruction or its trap may change. */
  hold(): void {
    const { fetch, data } = this.hart.mmu.paging;
    this.regimes = { fetch, data };
  }

  follow(): void {
    this.regimes = this.hart.mmu.paging;
  }

  halfWord(address: number): number {
    const physical = this.regimes.fetch ? this.walk(address)?.physical : address;
    return physical === undefined || physical & 1 ? 0 : this.hart.mmu.memory.halfWord(physical);
  }

  translates(access: 'fetch' | 'data'): boolean {
    return this.regimes[access] !== undefined;
  }

  walk(address: number): ReturnType<CodeView['walk']> {
    const regime = this.regimes.fetch ?? this.regimes.data;
    const found = regime && walk(this.hart.mmu.memory, regime.root, address, this.hart.xlen);
    return found?.outcome === 'mapped' ? found : undefined;
  }
}
