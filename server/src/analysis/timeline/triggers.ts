import { Verdict } from '../../pipelines/pipeline';
import { kindOf } from '../reporting';
import type { Simulation } from '../simulation';
import { stepsIn, type Trigger } from './trigger';

export const EVERY_STEP: Trigger = {
  scan(stretch, mark) {
    for (let i = 0; i < stepsIn(stretch); i++) mark(i);
  },
};

export const ANY_BRANCH: Trigger = { hear: (_, mark) => mark() };

/** Just before the instruction at any of these addresses. */
export function atAddresses(addresses: readonly number[]): Trigger {
  const wanted = new Set(addresses);
  /** By site. A site's address never changes. */
  const isWanted: boolean[] = [];
  return {
    scan({ batch, sites, unretired }, mark) {
      while (isWanted.length < sites.count) isWanted.push(wanted.has(sites.pc[isWanted.length]));
      const { count, site } = batch;
      for (let i = 0; i < count; i++) if (isWanted[site[i]]) mark(i);
      // An interrupted instruction was not even tried.
      if (unretired !== undefined && wanted.has(unretired) && !batch.trap?.interrupt) mark(count);
    },
  };
}

/** When this many instructions have retired. */
export function atPosition(position: number): Trigger {
  return {
    scan(stretch, mark) {
      const index = position - stretch.batch.first;
      if (index >= 0 && index < stepsIn(stretch)) mark(index);
    },
  };
}

/** Just before each mispredicted instruction. Its facts are `cause`, `kind` and `taken`. */
export function onMispredict({ probe, machine }: Simulation): Trigger {
  return {
    hear({ verdict, site, taken }, mark) {
      if (verdict !== Verdict.Mispredict) return;
      mark({ cause: probe.causes?.latest(site) ?? '', kind: kindOf(machine.sites, site), taken: +taken });
    },
  };
}

/** Just before each trap that a handler takes. Its facts are `cause` and `interrupt`. */
export const ON_TRAP: Trigger = {
  scan({ batch: { trap, count } }, mark) {
    if (trap) mark(count, { cause: trap.cause, interrupt: +trap.interrupt });
  },
};
