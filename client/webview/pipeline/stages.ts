import type { Interval } from '../../../server/src/analysis/debugging';

const STAGE_NAMES = new Map([
  ['PC', 'next PC'],
  ['IF', 'fetch'],
  ['ID', 'decode'],
  ['IS', 'issue'],
  ['EX', 'execute'],
  ['MEM', 'memory'],
  ['WB', 'write-back'],
  ['CO', 'commit'],
]);

/** "fetch" for IF, and for the IF2 of a deeper front end. */
export function stageName(stage: string): string {
  return STAGE_NAMES.get(stage.replace(/\d+$/, '')) ?? stage;
}

export function covers({ first, last }: Interval, cycle: number): boolean {
  return first <= cycle && cycle <= last;
}
