import { hex } from '../../base/numbers';
import { decode, instructionLength } from '../../isa/decode';
import { Unit } from '../../machine/sites';
import { memoryStalls, operandReason, registerName, type Stall, stallOf } from '../flights';
import { Cost } from '../ledger';
import type { PipelineContext } from '../pipeline';
import type { Flight } from '../record';
import { accessesMemory } from '../units';
import type { Backend } from './backend';
import type { Frontend } from './frontend';
import { costOf, Hazard, type Wait } from './issue-stage';
import { straddles, WordCase } from './realigner';

type Hold = Flight['holds'][number];

/** By `WordCase`. */
const WORD_CASES = [
  'one 32-bit instruction',
  'the end of one 32-bit instruction and the start of another',
  'a compressed instruction and the start of a 32-bit one',
  'the end of a 32-bit instruction and a compressed one',
  'two compressed instructions',
  'only the upper half of the word',
];

const HELD_IN_LSU: Partial<Record<Unit, string>> = {
  [Unit.Load]: 'matches a pending store in address bits 11:3',
  [Unit.Atomic]: 'waits for the store unit',
};

/** Turns the state of the front and back end into the flight of the latest instruction. */
export class Cva6Flights {
  constructor(
    private readonly context: PipelineContext,
    private readonly frontend: Frontend,
    private readonly backend: Backend,
  ) {}

  /** `value` is the instruction's from `RetiredBatch`. */
  retired(site: number, index: number, value: number, mispredicted: boolean): Flight {
    const { unit, rd } = this.context.sites;
    const flight = this.issued(rd[site] === 0 ? 'writes no register' : `writes ${registerName(rd[site])}`);
    return {
      ...flight,
      index,
      mispredicted,
      stalls: [...flight.stalls, ...this.lsuStalls(unit[site])],
      holds: [...flight.holds, ...(unit[site] === Unit.Store ? this.storeHolds(value) : [])],
    };
  }

  /** As far as it gets before it issues. */
  fetched(last: number): Flight {
    const { entry, sentAt, decodeAt, cycle } = this.frontend;
    const late = cycle - sentAt - (straddles(entry.pc, entry.bits) ? 3 : 2);
    const missed = this.frontend.icache.busyUntil > sentAt;
    const reason = missed ? 'waits for the I$' : 'waits for its second half';
    return {
      pc: entry.pc,
      bits: entry.bits,
      entered: [sentAt, sentAt + 1, decodeAt, decodeAt + 1].filter((entered) => entered <= last),
      last,
      mispredicted: false,
      redirected: false,
      stalls: stallOf(sentAt + 2, late, missed ? Cost.ICache : Cost.Busy, reason),
      holds: this.frontendHolds()
        .filter((hold) => hold.first <= last)
        .map((hold) => ({ ...hold, last: Math.min(hold.last, last) })),
    };
  }

  /** All the way to commit. `note` says what its scoreboard entry is for. */
  issued(note: string): Flight {
    const { issue, writeBack, commit, scoreboard, issueStage } = this.backend;
    const flight = this.fetched(commit);
    let first = this.frontend.decodeAt + 1;
    const waits = issueStage.waits.slice(0, issueStage.waitCount).flatMap((wait) => {
      const stall = stallOf(first, wait.until - first, costOf(wait.hazard), this.reason(wait));
      first = wait.until;
      return stall;
    });
    return {
      ...flight,
      entered: [...flight.entered, issue + 1, writeBack + 1],
      stalls: [...flight.stalls, ...waits],
      holds: [
        ...flight.holds,
        { unit: 'scoreboard', slot: scoreboard.newest, first: issue + 1, last: commit, note },
      ],
    };
  }

  private frontendHolds(): Hold[] {
    const { entry, cycle, decodeAt, realigner, queue } = this.frontend;
    const { pc, bits, target } = entry;
    const queued = { first: cycle + 1, last: decodeAt };
    const compressed = instructionLength(bits) === 2;
    const slot = compressed && realigner.wordCase !== WordCase.UpperHalf ? (pc >> 1) & 1 : 0;
    const holds: Hold[] = [
      { unit: 're-aligner', slot, first: cycle, last: cycle, note: WORD_CASES[realigner.wordCase] },
      { unit: 'instruction queue', slot: queue.instructions.newest, ...queued, note: '' },
    ];
    if (straddles(pc, bits)) {
      const saved = { first: realigner.halfSavedAt, last: cycle - 1 };
      const note = 'its first half is kept for the next word';
      holds.unshift({ unit: 're-aligner', slot: 1, ...saved, note });
    }
    if (entry.carriesTarget) {
      const note = Number.isNaN(target) ? 'no target: the RAS is empty' : `predicted to go to ${hex(target)}`;
      holds.push({ unit: 'address queue', slot: queue.addresses.newest, ...queued, note });
    }
    const decoded = compressed ? decode(bits, this.context.xlen) : undefined;
    if (decoded) {
      const note = `expands ${decoded.row.mnemonic} to ${decoded.full.mnemonic}`;
      holds.push({ unit: 'compressed decoder', slot: 0, first: decodeAt, last: decodeAt, note });
    }
    return holds;
  }

  private storeHolds(address: number): Hold[] {
    const { writeBack, commit, exStage } = this.backend;
    const held = { first: writeBack + 1, last: commit, note: `stores to ${hex(address)}` };
    return [{ unit: 'store queue', slot: exStage.stores.newest, ...held }];
  }

  private lsuStalls(unit: Unit): Stall[] {
    if (!accessesMemory(unit)) return [];
    const { issue, writeBack, exStage } = this.backend;
    const { headAt, heldCycles, port } = exStage.lsu;
    return [
      ...stallOf(issue + 1, headAt - issue - 1, Cost.Busy, 'waits behind another access in the LSU'),
      ...stallOf(headAt, heldCycles, Cost.Busy, HELD_IN_LSU[unit] ?? 'the store queue is full'),
      ...memoryStalls('D', writeBack - port.walkCycles - port.missCycles, port),
    ];
  }

  private reason({ hazard, register, other }: Wait): string {
    const { sites } = this.context;
    const at = hex(sites.pc[other]);
    const name = registerName(register);
    const operand = operandReason(sites, register, other);
    return {
      [Hazard.Load]: operand,
      [Hazard.Result]: operand,
      [Hazard.Destination]: `waits for the instruction at ${at}, which also writes ${name}, to commit`,
      [Hazard.Scoreboard]: 'the scoreboard is full',
      [Hazard.Divider]: 'the divider is busy',
      [Hazard.CsrBuffer]: 'waits for a CSR instruction to commit',
      [Hazard.WriteBackPort]: 'the multiplier has the write-back port',
      [Hazard.Lsu]: 'the LSU is busy',
      [Hazard.Fpu]: 'the FPU is busy',
      [Hazard.PageWalk]: `waits for the page walk of the access at ${at}`,
      [Hazard.CacheMiss]: `waits for the D$ miss of the access at ${at}`,
    }[hazard];
  }
}
