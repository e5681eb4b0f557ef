import { contains, type Range } from '../../base/extent';
import type { SavedState } from '../../base/state';
import type { CodeCache } from '../code/code-cache';
import type { Device } from '../environment';
import { accessFault, misaligned } from '../faults';
import type { Hart } from '../hart';
import { obey } from '../signals';
import { AddressTable, TLB_SHAPES } from './address-table';
import { PAGE_SIZE, pageOf, pageOffset } from './arena';
import { bytesOf, integerOf, partOf } from './bytes';
import { Paging } from './paging';
import type { PhysicalMemory } from './physical-memory';

type DataAccess = 'load' | 'store';

/**
 * Loads and stores by virtual address. Stores into page tables and code bypass the TLB and update what was
 * cached from them, so a run never depends on what happens to be cached.
 */
export class Mmu {
  readonly paging: Paging;
  /** It keeps decoded instructions, and so must hear of changes under them, by physical address. */
  code: CodeCache | undefined;
  /**
   * Windows of plain memory, which need no check but their bounds. A window is a page, or the part of one
   * between code or devices. An entry holds its virtual address, its size and its offset in the arena.
   */
  private readonly tlbs: Record<DataAccess, AddressTable>;
  /** The physical pages that have a window in the store TLB. */
  private readonly openPages = new Set<number>();

  constructor(
    private readonly hart: Hart,
    readonly memory: PhysicalMemory,
    private readonly devicesIn: (page: number) => readonly Device[],
  ) {
    const { arena, control } = hart;
    this.tlbs = {
      load: new AddressTable(arena, TLB_SHAPES.load),
      store: new AddressTable(arena, TLB_SHAPES.store),
    };
    this.paging = new Paging(arena, memory, control, (page) => this.watch(page));
  }

  /** Unsigned. An atomic reads with the rights of a store. */
  load(address: number, width: number, access: DataAccess = 'load'): bigint {
    this.checkAlignment(access, address, width);
    let offset = this.tlbs[access].find(address, width);
    if (offset < 0) {
      if (pageOffset(address) + width > PAGE_SIZE) return integerOf(this.read(address, width, true));
      const physical = this.paging.translate(address, access);
      const device = this.deviceAt(physical);
      if (device) return this.useDevice(() => BigInt.asUintN(8 * width, device.load(this.hart, physical)));
      offset = this.open(access, address, physical);
    }
    return this.hart.arena.get(offset, width);
  }

  store(address: number, width: number, value: bigint): void {
    const { hart } = this;
    this.checkAlignment('store', address, width);
    const offset = this.tlbs.store.find(address, width);
    if (offset >= 0) return hart.arena.set(offset, width, value);
    if (pageOffset(address) + width > PAGE_SIZE) return this.write(address, bytesOf(value, width), true);
    const physical = this.paging.translate(address, 'store');
    const device = this.deviceAt(physical);
    if (device)
      return this.useDevice(() => device.store(hart, physical, width, BigInt.asUintN(8 * width, value)));
    if (!this.isWatched(physical, width))
      return hart.arena.set(this.open('store', address, physical), width, value);
    const watched = this.memory.locate(physical, true);
    // Code that is generated again and again is mostly the same code.
    if (hart.arena.get(watched, width) === BigInt.asUintN(8 * width, value)) return;
    hart.startBatch();
    hart.arena.set(watched, width, value);
    this.changed(physical, width);
  }

  /** Any number of bytes, past devices. Only an instruction's own access marks the page tables. */
  read(address: number, length: number, byInstruction = false): Uint8Array {
    const parts = this.split('load', address, length, byInstruction);
    const bytes = new Uint8Array(length);
    for (const { physical, start, end } of parts) this.memory.peek(physical, partOf(bytes, start, end));
    return bytes;
  }

  /** Writes nothing if any of it would trap. */
  write(address: number, bytes: Uint8Array, byInstruction = false): void {
    const parts = this.split('store', address, bytes.length, byInstruction);
    const isWatched = parts.some(({ physical, start, end }) => this.isWatched(physical, end - start));
    if (isWatched && byInstruction) this.hart.startBatch();
    for (const { physical, start, end } of parts) {
      const offset = this.memory.locate(physical, true);
      this.hart.arena.bytes.set(partOf(bytes, start, end), offset);
      if (isWatched) this.changed(physical, end - start);
    }
  }

  /** To be called after the mode, `mstatus` or `satp` may have changed. */
  updateRegimes(): void {
    const { data } = this.paging;
    if (this.paging.update()) this.hart.endsBatch = true;
    if (this.paging.data !== data) this.clearTlbs();
  }

  /** To be called when a physical page gains code or page tables, whose stores must take the slow way. */
  watch(page: number): void {
    if (this.openPages.has(page)) this.clearStoreTlb();
  }

  save(): SavedState {
    const saved = this.memory.frames.save();
    this.clearStoreTlb();
    const restore = (): void => {
      saved.restore();
      this.forgetTranslations();
    };
    return { bytes: saved.bytes, restore };
  }

  private checkAlignment(access: DataAccess, address: number, width: number): void {
    const alignment = Math.min(width, this.hart.environment.alignment);
    if (address & (alignment - 1)) throw misaligned(access, address, width, alignment);
  }

  private isWatched(physical: number, length: number): boolean {
    return this.paging.tablePages.has(pageOf(physical)) || !!this.code?.map.holds(physical, length);
  }

  private deviceAt(physical: number): Device | undefined {
    return this.devicesIn(pageOf(physical)).find((device) => contains(device, physical));
  }

  private useDevice<T>(access: () => T): T {
    let result!: T;
    const stop = this.hart.environment.useDevice(this.hart, () => (result = access()));
    obey(this.hart, stop);
    return result;
  }

  private changed(physical: number, length: number): void {
    this.hart.endsBatch = true;
    this.code?.overwritten(physical, length);
    if (this.paging.tablePages.has(pageOf(physical))) this.forgetTranslations();
  }

  /** The arena offset of an address. The plain memory around it goes into the TLB. */
  private open(access: DataAccess, address: number, physical: number): number {
    if (!this.memory.exists(physical)) throw accessFault(access, address);
    const offset = this.memory.locate(physical, access === 'store');
    const page = pageOf(physical);
    // An atomic comes here for its read before anything has looked at what it will overwrite.
    if (access === 'store' && this.isWatched(physical, 1)) return offset;
    if (access === 'store') this.openPages.add(page);
    const gap = access === 'store' ? this.code?.map.gapAround(physical) : undefined;
    let { start, end } = gap ?? { start: page, end: page + PAGE_SIZE };
    for (const device of this.devicesIn(page)) {
      if (device.end <= physical) start = Math.max(start, device.end);
      else end = Math.min(end, device.start);
    }
    const before = physical - start;
    this.tlbs[access].set(address - before, end - start, offset - before);
    return offset;
  }

  /** The part of a range in each page. */
  private split(access: DataAccess, address: number, length: number, marks: boolean): Part[] {
    const parts: Part[] = [];
    for (let start = 0; start < length;) {
      const at = this.hart.wrap(address + start);
      if (!Number.isSafeInteger(at)) throw accessFault(access, at);
      const physical = this.paging.translate(at, access, marks);
      if (!this.memory.exists(physical)) throw accessFault(access, at);
      const end = Math.min(length, start + PAGE_SIZE - pageOffset(at));
      parts.push({ physical, start, end });
      start = end;
    }
    return parts;
  }

  private forgetTranslations(): void {
    this.paging.tablePages.clear();
    this.clearTlbs();
    this.code?.pageTablesChanged();
  }

  private clearTlbs(): void {
    this.tlbs.load.clear();
    this.clearStoreTlb();
  }

  private clearStoreTlb(): void {
    this.tlbs.store.clear();
    this.openPages.clear();
  }
}

/** A range of some bytes, and where it starts in memory. */
interface Part extends Range {
  readonly physical: number;
}
