import { InputError } from '../../base/problem';
import { flag, integer, nested, size } from '../../spec/options';
import { define, type Definition, type Family, type Values } from '../../spec/spec';
import type { CacheConfig } from './cache';
import type { MemoryConfig } from './memory-system';
import type { TlbConfig } from './tlb';

const MAX_LINES = 1 << 20;

/** The defaults on every pipeline are CVA6's own, on memory that answers in one cycle. */
export const ICACHE = { size: 16_384, ways: 4, line: 16, miss: 4 } as const;
const DCACHE = { size: 32_768, ways: 8, line: 16, miss: 5 } as const;

const ICACHES = caches(ICACHE, {});
const DCACHES = caches(DCACHE, { allocate: flag(false, 'A store that misses fetches its line') });

const TLBS: Family<{ config?: TlbConfig }> = {
  noun: 'TLB',
  definitions: [
    perfect(),
    define({
      name: 'tlb',
      doc: 'A fully associative TLB with LRU replacement, used while translation is on',
      options: {
        entries: integer(16, 1, 4096, 'Pages that it holds'),
        walk: integer(3, 1, 10_000, 'Cycles for each level of a page walk, besides D$ misses'),
      },
      build: (config) => ({ config }),
    }),
  ],
};

/** The options that every pipeline takes. */
export const MEMORY_OPTIONS = {
  icache: nested('perfect', () => ICACHES, 'The instruction cache: perfect or cache(...)'),
  dcache: nested('perfect', () => DCACHES, 'The data cache: perfect or cache(...)'),
  itlb: nested('perfect', () => TLBS, 'The instruction TLB: perfect or tlb(...)'),
  dtlb: nested('perfect', () => TLBS, 'The data TLB: perfect or tlb(...)'),
};

export function memoryConfig({ icache, dcache, itlb, dtlb }: Values<typeof MEMORY_OPTIONS>): MemoryConfig {
  return { icache: icache.config, dcache: dcache.config, itlb: itlb.config, dtlb: dtlb.config };
}

function caches(defaults: CacheConfig, more: Definition['options']): Family<{ config?: CacheConfig }> {
  const cache = define({
    name: 'cache',
    doc: 'A set-associative cache with LRU replacement',
    options: {
      size: size(defaults.size, 4, 1 << 26, 'Bytes of data'),
      ways: size(defaults.ways, 1, 1024, 'Lines in each set; 1 is direct-mapped'),
      line: size(defaults.line, 4, 4096, 'Bytes in each line'),
      miss: integer(defaults.miss, 1, 10_000, 'Cycles that a miss adds'),
      ...more,
    },
    build(config) {
      const { size, ways, line } = config;
      if (size < ways * line) {
        throw new InputError(`cache: size must be at least ways × line = ${ways * line}, not ${size}`);
      }
      if (size > MAX_LINES * line) {
        throw new InputError(
          `cache: size must be at most ${MAX_LINES * line} with line=${line}, not ${size}`,
        );
      }
      return { config };
    },
  });
  return { noun: 'cache', definitions: [perfect(), cache] };
}

function perfect(): Definition<{ config?: never }> {
  return define({ name: 'perfect', doc: 'Always hits', options: {}, build: () => ({}) });
}
