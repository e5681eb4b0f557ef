import { InputError } from '../../base/problem';
import { Btb, type BtbShape } from './btb-table';
import type { PredictorContext } from '../model';
import { choice, flag, integer, size, wordOr } from '../../spec/options';
import { SHIFT, shifted } from '../parts/common-options';
import { define, type Family, type Parsed, parseSpec } from '../../spec/spec';

export interface BtbModel {
  /** Fetch knows every kind and target. */
  readonly perfect?: boolean;
  /** There is none: fetch knows no target. */
  readonly absent?: boolean;
  /** Where entries can be evicted: the ways in each set, and the set of an address. */
  readonly sets?: { readonly ways: number; of(pc: number, context: PredictorContext): number };
  /** Undefined for `none` and `perfect`, which have no table. */
  create(context: PredictorContext): Btb | undefined;
}

export type BtbSpec = Parsed<BtbModel>;

export function parseBtb(text: string): BtbSpec {
  return parseSpec(text, BTBS);
}

export const BTBS: Family<BtbModel> = {
  noun: 'BTB',
  definitions: [
    define({
      name: 'btb',
      doc: 'A set-associative table of targets, with LRU replacement',
      options: {
        entries: size(256, 1, 1 << 20, 'Targets in the table'),
        ways: size(4, 1, 4096, 'Entries in each set; 1 is direct-mapped'),
        tag: wordOr('full', integer(0, 0, 32, 'Bits in each tag; 0 is untagged, and so direct-mapped')),
        typed: flag(true, 'Entries hold the kind of transfer, so that fetch can use the RAS'),
        cold: choice('zero', ['zero', 'next', 'miss'], 'What an unwritten entry of an untagged BTB gives'),
        shift: SHIFT,
      },
      build({ shift, ...values }, given): BtbModel {
        const most = values.tag === 0 ? 1 : values.entries;
        if (given.has('ways') && values.ways > most) {
          const why = values.tag === 0 ? 'tag=0' : `entries=${values.entries}`;
          throw new InputError(`btb: ways must be at most ${most} with ${why}, not ${values.ways}`);
        }
        const shape: BtbShape = { ...values, ways: Math.min(values.ways, most) };
        const { entries, ways, tag } = shape;
        const setOf = (pc: number, context: PredictorContext): number =>
          (pc >>> shifted(context, shift).shift) & (entries / ways - 1);
        return {
          sets: tag === 0 ? undefined : { ways, of: setOf },
          create: (context) => new Btb(shape, shifted(context, shift)),
        };
      },
    }),
    define({
      name: 'none',
      doc: 'No BTB: fetch goes on in sequence until decode or execution redirects it',
      options: {},
      build: () => ({ absent: true, create: () => undefined }),
    }),
    define({
      name: 'perfect',
      doc: 'Fetch knows every kind and target, so only direction misses cost anything',
      options: {},
      build: () => ({ perfect: true, create: () => undefined }),
    }),
  ],
};
