import { grown } from '../../base/arrays';
import { isSemihostingCall } from '../../environments/calls/semihosting';
import { Verdict } from '../../pipelines/pipeline';
import { finderOf } from '../causes/finder';
import type { Simulation } from '../run/simulation';
import { KIND_NAMES, type Sites } from '../../machine/sites';
import { stepsIn, type Mark, type Stretch, type Trigger } from './trigger';

const EBREAK = 0x00100073;
const C_EBREAK = 0x9002;

export const EVERY_STEP: Trigger = {
  scan(stretch, mark) {
    for (let i = 0; i < stepsIn(stretch); i++) mark(i);
  },
};

export const ANY_BRANCH: Trigger = { hear: (_, mark) => mark() };

/** Just before the instruction at any of these addresses. */
export function atAddresses(addresses: readonly number[]): Trigger {
  const wanted = new Set(addresses);
  const scanRetired = scanSites((sites, site) => wanted.has(sites.pc[site]));
  return {
    scan(stretch, mark) {
      const { batch, unretired } = stretch;
      scanRetired(stretch, mark);
      // An interrupted instruction was not even tried.
      if (unretired !== undefined && wanted.has(unretired) && !batch.trap?.interrupt) mark(batch.count);
    },
  };
}

/** Just before each `ebreak` that would otherwise do nothing, as in the courses' simulators. */
export function onEbreak({ job, machine }: Simulation): Trigger {
  return {
    scan: scanSites(({ bits }, site) => isEbreak(bits[site])),
    // In QtRvSim it ends the program.
    holds: () => job.program.dialect !== 'qtrvsim' && !isSemihostingCall(machine.hart),
  };
}

export function isEbreak(bits: number): boolean {
  return bits === EBREAK || bits === C_EBREAK;
}

/** Marks the instructions at chosen sites. Each site is judged once, and until one is chosen a scan costs nothing. */
function scanSites(
  isChosen: (sites: Sites, site: number) => boolean,
): (stretch: Stretch, mark: Mark) => void {
  let chosen = new Uint8Array(0);
  let judged = 0;
  let isAny = false;
  return ({ batch: { count, site }, sites }, mark) => {
    chosen = grown(chosen, sites.count);
    for (; judged < sites.count; judged++) if ((chosen[judged] = +isChosen(sites, judged))) isAny = true;
    if (!isAny) return;
    const table = chosen;
    for (let i = 0; i < count; i++) if (table[site[i]]) mark(i);
  };
}

/** When this many instructions have retired. */
export function atPosition(position: number): Trigger {
  return atIndex(({ batch }) => position - batch.first);
}

export function atStep(step: number): Trigger {
  return atIndex(({ first }) => step - first);
}

function atIndex(indexIn: (stretch: Stretch) => number): Trigger {
  return {
    scan(stretch, mark) {
      const index = indexIn(stretch);
      if (index >= 0 && index < stepsIn(stretch)) mark(index);
    },
  };
}

/** Just before each mispredicted instruction. Its facts are `cause`, `kind` and `taken`. */
export function onMispredict({ probe, machine }: Simulation): Trigger {
  return {
    hear({ verdict, site, taken }, mark) {
      if (verdict !== Verdict.Mispredict) return;
      mark({
        cause: finderOf(probe)?.latest(site) ?? '',
        kind: KIND_NAMES[machine.sites.kind[site]],
        taken: +taken,
      });
    },
  };
}

/** Just before each trap that a handler takes. Its facts are `cause` and `interrupt`. */
export const ON_TRAP: Trigger = {
  scan({ batch: { trap, count } }, mark) {
    if (trap) mark(count, { cause: trap.cause, interrupt: +trap.interrupt });
  },
};
