/** Some bytes of the address space, such as a section. */
export interface Extent {
  readonly address: number;
  readonly size: number;
}

export function holds({ address, size }: Extent, at: number): boolean {
  return address <= at && at < address + size;
}
