import { AddressTable, ENTRY, type TableShape } from './address-table';
import { LAYOUT, TLB_ENTRIES } from './arena';

/**
 * Windows of plain memory, which need no check but their bounds. A window is a page, or the part of one
 * between code or devices. An entry holds its virtual address, its size and its offset in the arena.
 */
export class Tlb extends AddressTable {
  /** The arena offset of an access, or -1 if no window holds all of it. */
  find(address: number, width: number): number {
    const entry = this.entryOf(address);
    const offset = address - this.addressIn(entry);
    const { view } = this.arena;
    if (offset < 0 || offset + width > view.getUint32(entry + ENTRY.first, true)) return -1;
    return view.getUint32(entry + ENTRY.second, true) + offset;
  }
}

export const TLB_SHAPES: Record<'load' | 'store', TableShape> = {
  load: { base: LAYOUT.loadTlb, shift: 12, entries: TLB_ENTRIES },
  store: { base: LAYOUT.storeTlb, shift: 12, entries: TLB_ENTRIES },
};
