import { hex } from '../base/numbers';
import { instructionLength } from '../isa/decode';
import { F_REGISTERS, X_REGISTERS } from '../isa/registers';
import type { CodeView } from '../machine/code-view';
import { FLOAT_REGISTERS, type Sites, Unit } from '../machine/sites';
import { Cost } from './ledger';
import type { MemoryPort } from './memory/port';
import type { Flight } from './record';

export type Stall = Flight['stalls'][number];

const PRODUCERS: Partial<Record<Unit, string>> = {
  [Unit.Load]: 'load',
  [Unit.Multiply]: 'multiply',
  [Unit.Divide]: 'divide',
  [Unit.Atomic]: 'atomic',
  [Unit.Csr]: 'CSR read',
};

/** "waits for t0 from the load at 0x10004". */
export function operandReason(sites: Sites, register: number, writer: number): string {
  const producer = PRODUCERS[sites.unit[writer] as Unit] ?? 'instruction';
  return `waits for ${registerName(register)} from the ${producer} at ${hex(sites.pc[writer])}`;
}

export function registerName(register: number): string {
  return (register < FLOAT_REGISTERS ? X_REGISTERS[register] : F_REGISTERS[register - FLOAT_REGISTERS]).name;
}

/** A stall of some length from cycle `first` on, or none if that is 0. */
export function stallOf(first: number, cycles: number, cost: Cost, reason: string): Stall[] {
  return cycles > 0 ? [{ first, last: first + cycles - 1, cost, reason }] : [];
}

/** What an access lost, from cycle `first` on. */
export function memoryStalls(
  side: 'I' | 'D',
  first: number,
  { walkCycles, missCycles }: Pick<MemoryPort, 'walkCycles' | 'missCycles'>,
): Stall[] {
  const missCost = side === 'I' ? Cost.ICache : Cost.DCache;
  return [
    ...stallOf(first, walkCycles, Cost.Tlb, `misses the ${side}TLB, so the page table is walked`),
    ...stallOf(first + walkCycles, missCycles, missCost, `misses the ${side}$`),
  ];
}

/** The encoding at an address: 16 bits if compressed. */
export function bitsAt(code: CodeView, pc: number): number {
  const lower = code.halfWord(pc);
  return instructionLength(lower) === 2 ? lower : lower | (code.halfWord(pc + 2) << 16);
}
