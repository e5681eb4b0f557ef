import { contains, type Range } from '../../base/extent';
import { PAGE_SIZE, pageOf, pageOffset } from '../memory/arena';
import type { CachedInstruction } from './cached-instruction';

interface CodePage {
  /** By half-word. Instructions can overlap, and address spaces can share a page. */
  readonly owners: (CachedInstruction[] | undefined)[];
  /** 1 for each byte that has been part of an instruction. */
  readonly marks: Uint8Array;
  /** The unmarked ranges found so far, since searching the marks is slow. */
  gaps: Range[];
}

/** Which physical addresses the cached instructions came from. Ranges lie within one page. */
export class CodeMap {
  private readonly pages = new Map<number, CodePage>();

  add(instruction: CachedInstruction): void {
    for (const place of instruction.places) {
      let page = this.pages.get(pageOf(place));
      if (!page)
        this.pages.set(
          pageOf(place),
          (page = { owners: new Array(PAGE_SIZE / 2), marks: new Uint8Array(PAGE_SIZE), gaps: [] }),
        );
      const offset = pageOffset(place);
      (page.owners[offset >> 1] ??= []).push(instruction);
      if (page.gaps.length > 0) page.gaps = [];
      page.marks[offset] = page.marks[offset + 1] = 1;
    }
  }

  remove(instruction: CachedInstruction): void {
    for (const place of instruction.places) {
      const page = this.pages.get(pageOf(place));
      const half = pageOffset(place) >> 1;
      if (page) page.owners[half] = page.owners[half]?.filter((owner) => owner !== instruction);
    }
  }

  holds(address: number, length: number): boolean {
    const marks = this.pages.get(pageOf(address))?.marks;
    const end = pageOffset(address) + length;
    for (let i = pageOffset(address); marks && i < end; i++) if (marks[i]) return true;
    return false;
  }

  /** The instructions with a byte in a range. */
  ownersOf(address: number, length: number): CachedInstruction[] {
    const owners = this.pages.get(pageOf(address))?.owners ?? [];
    const found: CachedInstruction[] = [];
    for (let half = pageOffset(address) >> 1; 2 * half < pageOffset(address) + length; half++) {
      for (const owner of owners[half] ?? []) if (found.at(-1) !== owner) found.push(owner);
    }
    return found;
  }

  /** The range holds data from now on. */
  unmark(address: number, length: number): void {
    this.pages.get(pageOf(address))?.marks.fill(0, pageOffset(address), pageOffset(address) + length);
  }

  /** The widest range around an address of data that holds no code. */
  gapAround(address: number): Range {
    const first = pageOf(address);
    const page = this.pages.get(first);
    if (!page) return { start: first, end: first + PAGE_SIZE };
    let gap = page.gaps.find((gap) => contains(gap, address));
    if (!gap) {
      const before = page.marks.lastIndexOf(1, address - first);
      const after = page.marks.indexOf(1, address - first);
      page.gaps.push((gap = { start: first + before + 1, end: first + (after < 0 ? PAGE_SIZE : after) }));
    }
    return gap;
  }

  clear(): void {
    this.pages.clear();
  }
}
