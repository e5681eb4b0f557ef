import type { PredictorContext } from '../model';
import { integer, type Option, size, wordOr } from '../../spec/options';

export const MAX_ENTRIES = 1 << 24;
export const MAX_SHIFT = 8;

export const SHIFT = wordOr(
  'auto',
  integer(2, 0, MAX_SHIFT, 'Low address bits to skip; auto is 2, or 1 with compressed instructions'),
);

export const COUNTER_OPTIONS = {
  bits: integer(2, 1, 8, 'Bits in each counter'),
  init: integer(0, 0, 255, 'What each counter starts at'),
};

export function entriesOption(initial: number): Option<number> {
  return size(initial, 1, MAX_ENTRIES, 'Counters in the table');
}

export function historyOption(initial: number, kind: 'local' | 'global'): Option<number> {
  return integer(initial, 0, 32, `Bits of ${kind} history`);
}

/** The context with a SPEC's own `shift`, if it has one. */
export function shifted(context: PredictorContext, shift: number | 'auto' = 'auto'): PredictorContext {
  return shift === 'auto' ? context : { ...context, shift };
}

export function checkInit({ bits, init }: { bits: number; init: number }): string | false {
  return init >= 2 ** bits && `init must be from 0 to ${2 ** bits - 1} with bits=${bits}, not ${init}`;
}
