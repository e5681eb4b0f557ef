import { pageOf } from '../memory/arena';
import type { CachedInstruction } from './cached-instruction';

/** Which cached instructions came from each physical half-word. */
export class CodeMap {
  private readonly pages = new Map<number, Map<number, CachedInstruction[]>>();

  add(instruction: CachedInstruction): void {
    for (const place of instruction.places) {
      const page = this.pages.get(pageOf(place)) ?? new Map<number, CachedInstruction[]>();
      this.pages.set(pageOf(place), page);
      page.set(place, [...(page.get(place) ?? []), instruction]);
    }
  }

  remove(instruction: CachedInstruction): void {
    for (const place of instruction.places) {
      const page = this.pages.get(pageOf(place));
      const others = page?.get(place)?.filter((other) => other !== instruction) ?? [];
      if (others.length > 0) page?.set(place, others);
      else page?.delete(place);
    }
  }

  /** Those with a byte in a range within one page. */
  overlapping(address: number, length: number): CachedInstruction[] {
    const page = this.pages.get(pageOf(address));
    const found: CachedInstruction[] = [];
    if (!page) return found;
    for (let place = address - (address & 1); place < address + length; place += 2) {
      found.push(...(page.get(place) ?? []));
    }
    return found;
  }

  halfWordsIn(page: number): Iterable<number> {
    return this.pages.get(page)?.keys() ?? [];
  }

  clear(): void {
    this.pages.clear();
  }
}
