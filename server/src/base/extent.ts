/** Some bytes of the address space, such as a section. */
export interface Extent {
  readonly address: number;
  readonly size: number;
}

export function holds({ address, size }: Extent, at: number): boolean {
  return address <= at && at < address + size;
}

/** From `start` up to, not including, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export function contains({ start, end }: Range, address: number): boolean {
  return start <= address && address < end;
}

export function rangeOf({ address, size }: Extent): Range {
  return { start: address, end: address + size };
}
