import { grouped, hex, MEBIBYTE, MOST_MEMORY } from '../../base/numbers';
import type { SavedState } from '../../base/state';
import { MemoryFault } from '../environment';
import { type Arena, LAYOUT, PAGE_SIZE, pageOf } from './arena';

/** A frame as it was saved. It never changes, so saved states share it. */
interface Copy {
  readonly page: number;
  readonly bytes: Uint8Array;
}

/** Copies are grouped so that a save shares whole groups with the save before. */
const GROUP = 128;
const COPY_BYTES = PAGE_SIZE + 250;
const POINTER_BYTES = 8;
/** Untouched space costs the host nothing, so the arena moves seldom and far. */
const GROWTH = 32;

/** The pages that the program has touched, in the arena in order of first use. */
export class Frames {
  private readonly byPage = new Map<number, number>();
  private readonly pages: number[] = [];
  /** What the frames held at the latest save or restore, and those written since. */
  private clean: (readonly Copy[])[] = [];
  private readonly dirty = new Set<number>();

  constructor(
    private readonly arena: Arena,
    readonly maxBytes: number,
  ) {}

  get bytes(): number {
    return this.pages.length * PAGE_SIZE;
  }

  /** The arena offset of a page, or -1 if it has no frame. */
  find(page: number): number {
    const frame = this.byPage.get(page);
    return frame === undefined ? -1 : offsetOf(frame);
  }

  /** The arena offset of a new frame of zeros for the page of an address. */
  add(address: number): number {
    const page = pageOf(address);
    const frame = this.pages.length;
    const needed = (frame + 1) * PAGE_SIZE;
    if (needed > this.maxBytes) {
      const limit = `${grouped(Math.round(this.maxBytes / MEBIBYTE))} MiB`;
      const advice =
        this.maxBytes < MOST_MEMORY ? 'the max-memory option raises that' : 'the most there can be';
      throw new MemoryFault(
        `out of memory at ${hex(address, 8)}: the program has used its ${limit} (${advice})`,
      );
    }
    if (needed > this.arena.frameBytes) this.arena.enlarge(Math.min(GROWTH * needed, this.maxBytes));
    this.pages.push(page);
    this.byPage.set(page, frame);
    this.dirty.add(frame);
    const offset = offsetOf(frame);
    this.arena.bytes.fill(0, offset, offset + PAGE_SIZE);
    return offset;
  }

  /** To be called before the first write to a frame after each save or restore. */
  markWritten(offset: number): void {
    this.dirty.add(Math.floor((offset - LAYOUT.frames) / PAGE_SIZE));
  }

  /** Copies only the frames written since the latest save or restore, and counts only those in `bytes`. */
  save(): SavedState {
    const groups = this.clean.slice();
    const changed = new Map<number, Copy[]>();
    for (const frame of this.dirty) {
      const index = Math.floor(frame / GROUP);
      const group = changed.get(index) ?? groups[index]?.slice() ?? [];
      changed.set(index, (groups[index] = group));
      const offset = offsetOf(frame);
      group[frame % GROUP] = {
        page: this.pages[frame],
        bytes: this.arena.bytes.slice(offset, offset + PAGE_SIZE),
      };
    }
    const bytes = this.dirty.size * COPY_BYTES + (groups.length + changed.size * GROUP) * POINTER_BYTES;
    const count = this.pages.length;
    this.clean = groups;
    this.dirty.clear();
    return { bytes, restore: () => this.restore(groups, count) };
  }

  private restore(groups: (readonly Copy[])[], count: number): void {
    const stale = [...this.dirty].filter((frame) => frame < count);
    groups.forEach((group, index) => {
      if (group === this.clean[index]) return;
      group.forEach((copy, i) => copy !== this.clean[index]?.[i] && stale.push(index * GROUP + i));
    });
    for (const page of this.pages.splice(count)) this.byPage.delete(page);
    // A page may have had another frame in the saved state, so all old names go before any new one comes.
    for (const frame of stale) this.byPage.delete(this.pages[frame]);
    for (const frame of stale) {
      const { page, bytes } = groups[Math.floor(frame / GROUP)][frame % GROUP];
      this.pages[frame] = page;
      this.byPage.set(page, frame);
      this.arena.bytes.set(bytes, offsetOf(frame));
    }
    this.clean = groups;
    this.dirty.clear();
  }
}

function offsetOf(frame: number): number {
  return LAYOUT.frames + frame * PAGE_SIZE;
}
