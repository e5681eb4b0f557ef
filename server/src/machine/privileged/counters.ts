import type { Hart } from '../hart';
import { timeOf } from './clint';

/** Counters go by the low five bits of their CSR numbers. */
export const enum Counter {
  Cycle,
  Time,
  Instret,
  Mispredicts,
}

const WRITABLE = [Counter.Cycle, Counter.Instret, Counter.Mispredicts];

export function readCounter(hart: Hart, counter: number): bigint {
  if (counter === Counter.Time) return timeOf(hart);
  const { counterOffsets, mcountinhibit } = hart.control;
  const running = mcountinhibit & (1 << counter) ? 0 : eventsSoFar(hart, counter);
  return BigInt.asUintN(64, BigInt(running) + (counterOffsets.get(counter) ?? 0n));
}

export function writeCounter(hart: Hart, counter: number, value: bigint): void {
  if (!WRITABLE.includes(counter)) return;
  const { counterOffsets } = hart.control;
  counterOffsets.set(counter, (counterOffsets.get(counter) ?? 0n) + value - readCounter(hart, counter));
}

/** Keeps the instruction that has just written a counter from adding to it. */
export function discountWriter(hart: Hart, counter: number): void {
  if (counter === Counter.Mispredicts || hart.control.mcountinhibit & (1 << counter)) return;
  writeCounter(hart, counter, readCounter(hart, counter) - 1n);
}

/** Writes `mcountinhibit`. Each counter goes on from, or stays at, its present value. */
export function inhibitCounters(hart: Hart, bits: number): void {
  const values = WRITABLE.map((counter) => readCounter(hart, counter));
  hart.control.mcountinhibit = bits & ~(1 << Counter.Time);
  WRITABLE.forEach((counter, i) => writeCounter(hart, counter, values[i]));
}

function eventsSoFar(hart: Hart, counter: number): number {
  if (counter === Counter.Cycle) return hart.cycles;
  if (counter === Counter.Instret) return hart.instret;
  return counter === Counter.Mispredicts ? (hart.counters?.mispredicts ?? 0) : 0;
}
