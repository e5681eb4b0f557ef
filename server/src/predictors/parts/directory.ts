/** For each slot: the branch, its index, and the entry's number plus 1. */
const SLOT = 3;

/**
 * Gives every branch an entry of its own for each index of a table, which is what makes a twin. Entries are
 * numbered as they are first used. Past `capacity` it forgets them all, so memory is bounded.
 */
export class Directory {
  /** Whether the latest `locate` made a new entry, which its caller must initialise. */
  fresh = false;
  private count = 0;
  private slotBits = 6;
  private slots = new Int32Array(SLOT << this.slotBits);

  constructor(private readonly capacity: number) {}

  locate(pc: number, index: number): number {
    const at = this.slotOf(pc | 0, index);
    const entry = this.slots[at + 2] - 1;
    this.fresh = entry < 0;
    return entry < 0 ? this.add(pc | 0, index) : entry;
  }

  /** The branch's entry, or -1 if it has none yet. */
  find(pc: number, index: number): number {
    return this.slots[this.slotOf(pc | 0, index) + 2] - 1;
  }

  private slotOf(pc: number, index: number): number {
    const { slots } = this;
    let at = SLOT * (Math.imul(Math.imul(pc, 0x85ebca6b) + index, 0x9e3779b1) >>> (32 - this.slotBits));
    while (slots[at + 2] !== 0 && (slots[at] !== pc || slots[at + 1] !== index)) {
      at += SLOT;
      if (at === slots.length) at = 0;
    }
    return at;
  }

  private add(pc: number, index: number): number {
    if (this.count === this.capacity) {
      this.slots.fill(0);
      this.count = 0;
    } else if (2 * this.count === 1 << this.slotBits) {
      const old = this.slots;
      this.slots = new Int32Array(SLOT << ++this.slotBits);
      for (let at = 0; at < old.length; at += SLOT) {
        if (old[at + 2] !== 0) this.put(old[at], old[at + 1], old[at + 2]);
      }
    }
    this.put(pc, index, ++this.count);
    return this.count - 1;
  }

  private put(pc: number, index: number, stored: number): void {
    const at = this.slotOf(pc, index);
    this.slots[at] = pc;
    this.slots[at + 1] = index;
    this.slots[at + 2] = stored;
  }
}
