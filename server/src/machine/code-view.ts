import type { Hart } from './hart';
import type { Paging } from './memory/paging';
import { type Walk, walk } from './memory/page-walk';

/** What a timing model may ask of the machine, as it stands for the current batch. Asking has no effects. */
export class CodeView {
  private regimes: Pick<Paging, 'fetch' | 'data'>;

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

  /** The 16 bits at a virtual address, or 0 where there is no memory. */
  halfWord(address: number): number {
    const physical = this.regimes.fetch ? this.walk(address)?.physical : address;
    return physical === undefined || physical & 1 ? 0 : this.hart.mmu.memory.halfWord(physical);
  }

  /** Whether fetches, or loads and stores, go through the page tables. */
  translates(access: 'fetch' | 'data'): boolean {
    return this.regimes[access] !== undefined;
  }

  /** Undefined if the virtual address is unmapped. */
  walk(address: number): Walk | undefined {
    const regime = this.regimes.fetch ?? this.regimes.data;
    const found = regime && walk(this.hart.mmu.memory, regime.root, address, this.hart.xlen);
    return found?.outcome === 'mapped' ? found : undefined;
  }
}
