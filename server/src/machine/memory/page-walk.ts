import type { Xlen } from '../../isa/operands';
import { Mode } from '../privileged/control-state';
import type { Access } from '../signals';
import { PAGE_SIZE } from './arena';
import type { PhysicalMemory } from './physical-memory';

export const enum Pte {
  Valid = 1,
  Read = 2,
  Write = 4,
  Execute = 8,
  User = 16,
  Accessed = 64,
  Dirty = 128,
}

export interface Walk {
  /** The physical addresses of the entries that were read, root first. */
  readonly entries: number[];
  /** `no-memory` if the last entry lies where there is none. */
  readonly outcome: 'mapped' | 'unmapped' | 'no-memory';
  readonly physical: number;
  readonly pageSize: number;
  /** The leaf's Pte bits. */
  readonly flags: number;
}

const SV32 = { levels: 2, entryBytes: 4, fanOut: 1024 };
const SV39 = { levels: 3, entryBytes: 8, fanOut: 512 };
const NO_PAGE = { physical: 0, pageSize: 0, flags: 0 };
const FLAG_BITS = 2 ** 10;
/** In the upper word of an Sv39 entry, the bits above the page number are reserved. */
const RESERVED_FROM = 2 ** 22;

/** Follows the Sv32 or Sv39 page tables at `root`. It has no effect on the machine. */
export function walk(memory: PhysicalMemory, root: number, address: number, xlen: Xlen): Walk {
  const { levels, entryBytes, fanOut } = xlen === 32 ? SV32 : SV39;
  const entries: number[] = [];
  const failed = (outcome: Walk['outcome']): Walk => ({ entries, outcome, ...NO_PAGE });
  const word = (at: number): number => memory.halfWord(at) + memory.halfWord(at + 2) * 2 ** 16;
  if (address >= 2 ** 38 || address < -(2 ** 38)) return failed('unmapped');
  const unsigned = address < 0 ? address + 2 ** 39 : address;

  let table = root;
  for (let level = levels - 1; level >= 0; level--) {
    const pageSize = PAGE_SIZE * fanOut ** level;
    const entry = table + (Math.floor(unsigned / pageSize) % fanOut) * entryBytes;
    entries.push(entry);
    if (!memory.exists(entry)) return failed('no-memory');
    const [low, high] = [word(entry), entryBytes === 8 ? word(entry + 4) : 0];
    const flags = low % FLAG_BITS;
    if (!(flags & Pte.Valid) || (flags & (Pte.Read | Pte.Write)) === Pte.Write || high >= RESERVED_FROM)
      break;
    table = ((high * 2 ** 32 + (low - flags)) / FLAG_BITS) * PAGE_SIZE;
    if (flags & (Pte.Read | Pte.Execute)) {
      if (table % pageSize !== 0) break;
      return { entries, outcome: 'mapped', physical: table + (unsigned % pageSize), pageSize, flags };
    }
    if (flags & (Pte.User | Pte.Accessed | Pte.Dirty)) break;
  }
  return failed('unmapped');
}

/** All that decides how an address is translated, apart from the page tables' contents. */
export interface Regime {
  readonly root: number;
  readonly mode: Mode;
  /** `mstatus.SUM` and `mstatus.MXR`. */
  readonly userPages: boolean;
  readonly executableIsReadable: boolean;
}

export function permits(regime: Regime, flags: number, access: Access): boolean {
  const isUserPage = (flags & Pte.User) !== 0;
  const reachable =
    regime.mode === Mode.User ? isUserPage : !isUserPage || (regime.userPages && access !== 'fetch');
  const readable = regime.executableIsReadable ? Pte.Read | Pte.Execute : Pte.Read;
  return (
    reachable && (flags & (access === 'load' ? readable : access === 'store' ? Pte.Write : Pte.Execute)) !== 0
  );
}
