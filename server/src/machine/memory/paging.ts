import { accessFault, pageFault } from '../faults';
import { type ControlState, Mode, Status } from '../privileged/control-state';
import type { Access } from '../signals';
import { type Arena, PAGE_SIZE, pageOf } from './arena';
import { permits, Pte, type Regime, walk } from './page-walk';
import type { PhysicalMemory } from './physical-memory';

/** Turns virtual addresses into physical ones. */
export class Paging {
  /** Undefined while addresses are physical. Each is replaced only when it changes. */
  fetch: Regime | undefined;
  data: Regime | undefined;
  /** The pages of page tables that cached translations have come from. */
  readonly tablePages = new Set<number>();

  constructor(
    private readonly arena: Arena,
    private readonly memory: PhysicalMemory,
    private readonly control: ControlState,
    private readonly onTablePage: (page: number) => void,
  ) {}

  /** Follows the mode, `mstatus` and `satp`, and tells whether a regime changed. */
  update(): boolean {
    const { fetch, data, control } = this;
    const borrows = control.mode === Mode.Machine && control.status & Status.Mprv;
    this.fetch = this.regimeOf(control.mode, 0, fetch);
    this.data = this.regimeOf(
      borrows ? control.previousMode(Mode.Machine) : control.mode,
      control.status,
      data,
    );
    return fetch !== this.fetch || data !== this.data;
  }

  /** Throws the trap for an access that is not allowed. `marks` sets the accessed and dirty bits. */
  translate(address: number, access: Access, marks = true): number {
    const regime = access === 'fetch' ? this.fetch : this.data;
    if (!regime) return address;
    const { entries, outcome, physical, flags } = walk(this.memory, regime.root, address, this.control.xlen);
    if (outcome === 'no-memory') throw accessFault(access, address);
    if (outcome === 'unmapped' || !permits(regime, flags, access)) throw pageFault(access, address);
    this.dependOn(entries);
    const used = access === 'store' ? Pte.Accessed | Pte.Dirty : Pte.Accessed;
    if (marks && (flags & used) !== used) {
      const leaf = this.memory.locate(entries[entries.length - 1], true);
      this.arena.bytes[leaf] |= used;
    }
    return physical;
  }

  /** Whether a fetch would reach this physical address, with no trap and no bit to set. */
  stillFetches(address: number, expected: number): boolean {
    if (!this.fetch) return address === expected;
    const { entries, physical, flags } = walk(this.memory, this.fetch.root, address, this.control.xlen);
    this.dependOn(entries);
    return physical === expected && (flags & Pte.Accessed) !== 0 && permits(this.fetch, flags, 'fetch');
  }

  private dependOn(entries: readonly number[]): void {
    for (const entry of entries) {
      this.tablePages.add(pageOf(entry));
      this.onTablePage(pageOf(entry));
    }
  }

  private regimeOf(mode: Mode, status: number, current: Regime | undefined): Regime | undefined {
    const { satp, xlen } = this.control;
    if (mode === Mode.Machine || satp >> BigInt(xlen - 1) === 0n) return undefined;
    const root = Number(BigInt.asUintN(xlen === 32 ? 22 : 44, satp)) * PAGE_SIZE;
    const userPages = (status & Status.Sum) !== 0;
    const executableIsReadable = (status & Status.Mxr) !== 0;
    const same =
      current?.root === root &&
      current.mode === mode &&
      current.userPages === userPages &&
      current.executableIsReadable === executableIsReadable;
    return same ? current : { root, mode, userPages, executableIsReadable };
  }
}
