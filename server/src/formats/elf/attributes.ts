import { SHT_RISCV_ATTRIBUTES, TAG_FILE, TAG_RISCV_ARCH } from './constants';
import { Cursor } from '../cursor';
import type { ElfFile, SectionHeader } from './file';

/** The ISA string that the file was built for, if it says. */
export function readArch(file: ElfFile, sections: readonly SectionHeader[]): string | undefined {
  const header = sections.find(({ type }) => type === SHT_RISCV_ATTRIBUTES);
  if (!header) return undefined;
  // The first byte is the format's version, and each length counts itself.
  const vendors = new Cursor(file.contents(header), 'the attribute section', 1);
  while (!vendors.atEnd) {
    const vendor = vendors.part(vendors.u32() - 4);
    if (vendor.string() !== 'riscv' || vendor.u8() !== TAG_FILE) continue;
    const attributes = vendor.part(vendor.u32() - 5);
    while (!attributes.atEnd) {
      const tag = attributes.uleb();
      if (tag === TAG_RISCV_ARCH) return attributes.string();
      if (tag % 2 === 1) attributes.string();
      else attributes.uleb();
    }
  }
  return undefined;
}
