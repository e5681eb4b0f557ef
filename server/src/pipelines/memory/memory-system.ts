import type { CodeView } from '../../machine/code-view';
import { isFenceI, isSfenceVma, SATP, writtenCsr } from '../system';
import { Cache, type CacheConfig } from './cache';
import { MemoryPort } from './port';
import { Tlb, type TlbConfig } from './tlb';

/** What is left out always hits. */
export interface MemoryConfig {
  readonly icache?: CacheConfig;
  readonly dcache?: CacheConfig;
  readonly itlb?: TlbConfig;
  readonly dtlb?: TlbConfig;
}

/** The first-level caches and TLBs. */
export class MemorySystem {
  readonly fetch: MemoryPort;
  readonly data: MemoryPort;
  readonly perfect: boolean;

  constructor({ icache, dcache, itlb, dtlb }: MemoryConfig, code: CodeView) {
    const dataCache = dcache && new Cache(dcache);
    this.fetch = new MemoryPort('fetch', code, itlb && new Tlb(itlb), icache && new Cache(icache), dataCache);
    this.data = new MemoryPort('data', code, dtlb && new Tlb(dtlb), dataCache, dataCache);
    this.perfect = this.fetch.perfect && this.data.perfect;
  }

  /** Empties what a fence or CSR instruction makes stale. The TLBs hold no address-space ids. */
  synchronize(bits: number): void {
    if (isFenceI(bits)) this.fetch.cache?.clear();
    if (isSfenceVma(bits) || writtenCsr(bits) === SATP) {
      this.fetch.tlb?.clear();
      this.data.tlb?.clear();
    }
  }
}
