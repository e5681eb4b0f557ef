import type { Section } from '../../program/program';
import { hex } from '../../base/numbers';
import { PF_W, PF_X, PT_LOAD, SHF_ALLOC, SHF_EXECINSTR, SHF_TLS, SHT_NOBITS } from './constants';
import { Malformed } from '../cursor';
import type { ElfFile, SectionHeader, Segment } from './file';

const MAX_SEGMENTS = 256;
const MAX_NAMED_SECTIONS = 4096;

/**
 * What a loader puts in memory, by address. The segments decide the bytes; the section headers, which a file
 * need not have, only cut them into named parts.
 */
export function imageOf(
  file: ElfFile,
  segments: readonly Segment[],
  headers: readonly SectionHeader[],
): Section[] {
  const loaded = segments.filter(({ type, size }) => type === PT_LOAD && size !== 0);
  if (loaded.length === 0) throw new Malformed('it has nothing to load');
  if (loaded.length > MAX_SEGMENTS) throw new Malformed(`it has more than ${MAX_SEGMENTS} segments to load`);
  const named = headers.filter(takesMemory).slice(0, MAX_NAMED_SECTIONS).sort(byAddress);
  const wholes = loaded.map((segment) => wholeOf(file, segment));
  // Start-up code in flash copies its data from the load address, where a board's loader puts it.
  const copies = loaded.flatMap(({ address, loadAddress }, i): Section[] => {
    const { bytes } = wholes[i];
    const copy = {
      ...wholes[i],
      name: '(load image)',
      address: loadAddress,
      size: bytes.length,
      executable: false,
    };
    const isWanted = loadAddress !== address && loadAddress !== 0 && bytes.length > 0;
    return isWanted && isAddressable(file, copy) && !wholes.some((whole) => overlap(whole, copy))
      ? [copy]
      : [];
  });
  if (wholes.reduce((sum, { bytes }) => sum + bytes.length, 0) > 2 * file.bytes.length) {
    throw new Malformed('its segments load the same bytes over and over');
  }
  return [...wholes.flatMap((whole) => cut(whole, named)), ...copies].sort(byAddress);
}

function wholeOf(file: ElfFile, { flags, offset, address, fileSize, size }: Segment): Section {
  const name = `the segment at ${hex(address)}`;
  const whole = {
    name: '(segment)',
    address,
    size,
    bytes: file.slice(offset, fileSize, name),
    writable: (flags & PF_W) !== 0,
    executable: (flags & PF_X) !== 0,
  };
  if (size < fileSize || !isAddressable(file, whole))
    throw new Malformed(`${name} has an impossible size or address`);
  return whole;
}

/** The named sections within a segment, and what lies between them: headers and padding, but no code. */
function cut(whole: Section, named: readonly SectionHeader[]): Section[] {
  const parts: Section[] = [];
  const end = whole.address + whole.size;
  let at = whole.address;
  const add = (name: string, to: number, executable: boolean): void => {
    const bytes = whole.bytes.subarray(at - whole.address, to - whole.address);
    if (to > at)
      parts.push({ name, address: at, size: to - at, bytes, writable: whole.writable, executable });
    at = to;
  };
  for (const { name, address, size, flags } of named) {
    if (address < at || address + size > end) continue;
    add(whole.name, address, false);
    add(name, address + size, (flags & SHF_EXECINSTR) !== 0);
  }
  add(whole.name, end, parts.length === 0 && whole.executable);
  return parts;
}

function takesMemory({ flags, type, size }: SectionHeader): boolean {
  return (flags & SHF_ALLOC) !== 0 && size > 0 && !(flags & SHF_TLS && type === SHT_NOBITS);
}

function isAddressable({ xlen }: ElfFile, { address, size }: Section): boolean {
  return xlen === 32
    ? address + size <= 2 ** 32
    : Number.isSafeInteger(address) && Number.isSafeInteger(address + size);
}

function overlap(a: Section, b: Section): boolean {
  return a.address < b.address + b.size && b.address < a.address + a.size;
}

function byAddress(a: { address: number }, b: { address: number }): number {
  return a.address - b.address;
}
