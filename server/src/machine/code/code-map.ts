import { PAGE_SIZE, pageOf, pageOffset } from '../memory/arena';
import type { Range } from '../memory/mmu';
import type { CachedInstruction } from './cached-instruction';

interface CodePage {
  readonly instructions: Set<CachedInstruction>;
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
          (page = { instructions: new Set(), marks: new Uint8Array(PAGE_SIZE), gaps: [] }),
        );
      page.instructions.add(instruction);
      if (page.gaps.length > 0) page.gaps = [];
      page.marks[pageOffset(place)] = page.marks[pageOffset(place) + 1] = 1;
    }
  }

  remove(instruction: CachedInstruction): void {
    for (const place of instruction.places) this.pages.get(pageOf(place))?.instructions.delete(instruction);
  }

  holds(address: number, length: number): boolean {
    const marks = this.pages.get(pageOf(address))?.marks;
    const end = pageOffset(address) + length;
    for (let i = pageOffset(address); marks && i < end; i++) if (marks[i]) return true;
    return false;
  }

  /** Gives the instructions with a byte in a range, which holds data from now on. */
  overwrite(address: number, length: number): CachedInstruction[] {
    if (!this.holds(address, length)) return [];
    const { instructions, marks } = this.pages.get(pageOf(address))!;
    marks.fill(0, pageOffset(address), pageOffset(address) + length);
    return [...instructions].filter(({ places }) =>
      places.some((place) => place + 2 > address && place < address + length),
    );
  }

  /** The widest range around an address of data that holds no code. */
  gapAround(address: number): Range {
    const first = pageOf(address);
    const page = this.pages.get(first);
    if (!page) return { start: first, end: first + PAGE_SIZE };
    let gap = page.gaps.find(({ start, end }) => address >= start && address < end);
    if (!gap) {
      const [before, after] = [
        page.marks.lastIndexOf(1, address - first),
        page.marks.indexOf(1, address - first),
      ];
      page.gaps.push((gap = { start: first + before + 1, end: first + (after < 0 ? PAGE_SIZE : after) }));
    }
    return gap;
  }

  clear(): void {
    this.pages.clear();
  }
}
