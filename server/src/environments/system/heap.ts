import { contains, type Range } from '../../base/extent';
import { alignUp } from '../../base/numbers';
import { type Layout, PAGE } from './layout';
import type { ProgramMemory } from './memory';

/** The program break and the pages from `mmap`. Both hand out zeros, also where memory is used again. */
export class Heap {
  break: number;
  private highestBreak: number;
  private highestMapping: number;
  /** Unmapped, by address, and never adjacent. */
  private gaps: Range[];

  constructor(private readonly layout: Layout) {
    this.break = this.highestBreak = layout.heap.start;
    this.highestMapping = layout.mappings.start;
    this.gaps = [layout.mappings];
  }

  covers(page: number): boolean {
    const { heap, mappings } = this.layout;
    return (
      contains({ start: heap.start, end: this.highestBreak }, page) ||
      contains({ start: mappings.start, end: this.highestMapping }, page)
    );
  }

  /** Tells whether there was room. */
  moveBreak(memory: ProgramMemory, to: number): boolean {
    if (to < this.layout.heap.start || to > this.layout.heap.end) return false;
    clear(memory, this.break, Math.min(to, this.highestBreak));
    this.break = to;
    this.highestBreak = Math.max(this.highestBreak, to);
    return true;
  }

  /** The old break, or undefined if there is no room. */
  extend(memory: ProgramMemory, size: number): number | undefined {
    const start = this.break;
    return this.moveBreak(memory, start + size) ? start : undefined;
  }

  map(memory: ProgramMemory, length: number): number | undefined {
    const size = alignUp(length, PAGE);
    const start = this.gaps.find((gap) => gap.end - gap.start >= size)?.start;
    if (start !== undefined) this.mapAt(memory, start, size);
    return start;
  }

  /** Tells whether these pages can be mapped. */
  mapAt(memory: ProgramMemory, start: number, length: number): boolean {
    const end = start + alignUp(length, PAGE);
    if (start < this.layout.mappings.start || end > this.layout.mappings.end) return false;
    clear(memory, start, Math.min(end, this.highestMapping));
    this.highestMapping = Math.max(this.highestMapping, end);
    this.gaps = this.gaps
      .flatMap((gap) => [
        { start: gap.start, end: Math.min(gap.end, start) },
        { start: Math.max(gap.start, end), end: gap.end },
      ])
      .filter((gap) => gap.start < gap.end);
    return true;
  }

  unmap(start: number, length: number): void {
    const end = start + alignUp(length, PAGE);
    if (start < this.layout.mappings.start || end > this.layout.mappings.end || length <= 0) return;
    const before = this.gaps.filter((gap) => gap.end < start);
    const after = this.gaps.filter((gap) => gap.start > end);
    const touched = [...this.gaps.slice(before.length, this.gaps.length - after.length), { start, end }];
    const edges = touched.flatMap((gap) => [gap.start, gap.end]);
    const joined = { start: Math.min(...edges), end: Math.max(...edges) };
    this.gaps = [...before, joined, ...after];
  }
}

function clear(memory: ProgramMemory, start: number, end: number): void {
  for (let at = start; at < end; at += PAGE) memory.fill(at, Math.min(PAGE, end - at));
}
