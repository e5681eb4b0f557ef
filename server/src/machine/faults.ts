import { counted, hex } from '../base/numbers';
import type { Decoded } from '../isa/decode';
import { type Access, Cause, Trap } from './signals';

const VERBS = { fetch: 'fetch an instruction from', load: 'load from', store: 'store to' };
const ACCESS_FAULTS = { fetch: Cause.FetchAccess, load: Cause.LoadAccess, store: Cause.StoreAccess };
const PAGE_FAULTS = { fetch: Cause.FetchPage, load: Cause.LoadPage, store: Cause.StorePage };

export function accessFault(access: Access, address: number | bigint): Trap {
  const hint = address >= 0 && address < 0x100 ? ' (a null pointer?)' : '';
  const message = `cannot ${VERBS[access]} ${hex(address, 8)}: there is no memory at that address${hint}`;
  return new Trap(ACCESS_FAULTS[access], BigInt(address), message);
}

export function pageFault(access: Access, address: number | bigint): Trap {
  const message = `page fault: the page tables do not allow this mode to ${VERBS[access]} ${hex(address, 8)}`;
  return new Trap(PAGE_FAULTS[access], BigInt(address), message);
}

export function misaligned(
  access: 'load' | 'store',
  address: number,
  width: number,
  alignment = width,
): Trap {
  const message = `misaligned ${access} of ${counted(width, 'byte')}: the address ${hex(address, 8)} is not a multiple of ${alignment}`;
  return new Trap(access === 'load' ? Cause.LoadMisaligned : Cause.StoreMisaligned, BigInt(address), message);
}

/** For a real instruction that may not run now. */
export function illegal({ row, bits }: Decoded, why: string): Trap {
  return new Trap(Cause.IllegalInstruction, BigInt(bits), `illegal instruction '${row.mnemonic}': ${why}`);
}

export function undecodable(bits: number, length: number, xlen: number): Trap {
  const message = `illegal instruction: ${hex(bits >>> 0, 2 * length)} is not an RV${xlen} instruction that Hunch runs`;
  return new Trap(Cause.IllegalInstruction, BigInt(bits >>> 0), message);
}
