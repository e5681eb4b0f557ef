import type { TakenTrap } from '../batch';

const EXCEPTIONS: Record<number, string> = {
  1: 'instruction access fault',
  2: 'illegal instruction',
  3: 'breakpoint',
  4: 'misaligned load',
  5: 'load access fault',
  6: 'misaligned store',
  7: 'store access fault',
  8: 'environment call from user mode',
  9: 'environment call from supervisor mode',
  11: 'environment call from machine mode',
  12: 'instruction page fault',
  13: 'load page fault',
  15: 'store page fault',
};

/** Such as "illegal instruction" or "machine timer interrupt". */
export function causeName({ cause, interrupt }: Pick<TakenTrap, 'cause' | 'interrupt'>): string {
  if (!interrupt) return EXCEPTIONS[cause];
  return `${cause & 2 ? 'machine' : 'supervisor'} ${['software', 'timer', 'external'][cause >> 2]} interrupt`;
}
