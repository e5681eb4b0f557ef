import { hex } from '../../base/numbers';
import { TLS_BASE } from '../../program/program';
import { combine, type Expression, referenceTo } from '../expressions/expression';
import { MINUS } from '../expressions/operators';
import type { GotEntry } from '../link/got';
import type { Resolver } from '../link/resolver';
import { Mistake } from '../mistake';
import type { Site } from '../source/line';
import type { Unit } from '../unit';

/** An operator such as `%hi`, which makes an immediate out of an address. */
export interface Relocation {
  readonly name: string;
  readonly meaning: string;
  /** The upper 20 bits, for `lui` and `auipc`; the lower 12; or nothing but a note for the linker. */
  readonly part: 'high' | 'low' | 'none';
  readonly pcRelative?: boolean;
  /** What it takes a part of, if not the address itself. */
  readonly of?: 'thread offset' | GotEntry;
}

// prettier-ignore
export const RELOCATIONS: readonly Relocation[] = [
  { name: '%hi', part: 'high', meaning: 'The upper 20 bits of an address, for lui; rounded so that adding %lo gives the address' },
  { name: '%lo', part: 'low', meaning: 'The lower 12 bits of an address, signed' },
  { name: '%pcrel_hi', part: 'high', pcRelative: true, meaning: 'The upper 20 bits of the distance to an address, for auipc' },
  { name: '%pcrel_lo', part: 'low', pcRelative: true, meaning: 'The lower 12 bits that go with the auipc at this label' },
  { name: '%got_pcrel_hi', part: 'high', pcRelative: true, of: 'address', meaning: "Like %pcrel_hi, to the symbol's entry in the global offset table" },
  { name: '%tprel_hi', part: 'high', of: 'thread offset', meaning: "The upper 20 bits of a thread-local symbol's offset from tp" },
  { name: '%tprel_lo', part: 'low', of: 'thread offset', meaning: "The lower 12 bits of a thread-local symbol's offset from tp" },
  { name: '%tprel_add', part: 'none', meaning: "Marks the add of tp to a thread-local symbol's offset" },
  { name: '%tls_ie_pcrel_hi', part: 'high', pcRelative: true, of: 'thread offset entry', meaning: "Like %pcrel_hi, to a table entry that holds the symbol's offset from tp" },
  { name: '%tls_gd_pcrel_hi', part: 'high', pcRelative: true, of: 'module entry', meaning: 'Like %pcrel_hi, to the argument for __tls_get_addr' },
];

export const RELOCATION_BY_NAME = new Map(RELOCATIONS.map((relocation) => [relocation.name, relocation]));

/** The expression that the relocation takes a part of. */
export function relocated(unit: Unit, { of }: Relocation, value: Expression, site: Site): Expression {
  if (!of) return value;
  if (of === 'address') return unit.pass.got.entry(of, value, value, site);
  const base = unit.symbols.get(TLS_BASE, site);
  base.firstUse ??= site;
  const offset = combine(value, MINUS, referenceTo(base, site), site);
  return of === 'thread offset' ? offset : unit.pass.got.entry(of, value, offset, site);
}

/** The immediate for the instruction at `address`. `absolute` asks for `lui` in place of `auipc`. */
export function relocate(
  { part, pcRelative }: Relocation,
  value: bigint,
  address: number,
  resolver: Resolver,
  site: Site,
): { immediate: number; absolute?: boolean } {
  if (part === 'low') {
    const whole = pcRelative ? pairedDistance(value, address, resolver) : value;
    if (whole === undefined)
      throw new Mistake('%pcrel_lo needs the label of an instruction with %pcrel_hi', site);
    return { immediate: Number(BigInt.asIntN(12, whole)) };
  }
  const reaches = (number: bigint): boolean =>
    resolver.xlen === 32 || BigInt.asIntN(32, number + 0x800n) === number + 0x800n;
  const distance = BigInt.asIntN(64, value - BigInt(address));
  // A low address, such as an undefined weak symbol's, may be out of the reach of auipc but not of lui.
  const absolute = pcRelative && !reaches(distance);
  const whole = pcRelative && !absolute ? distance : value;
  if (pcRelative) resolver.highParts.set(address, whole);
  if (!reaches(whole)) {
    const reach = pcRelative
      ? 'more than 2 GiB from here'
      : 'beyond the 2 GiB that lui reaches on RV64; use la';
    throw new Mistake(`the address ${hex(value)} is ${reach}`, site);
  }
  return { immediate: highPart(whole), absolute };
}

/** GNU as names the `auipc`. QtRvSim names the same symbol again, on the instruction after it. */
function pairedDistance(value: bigint, address: number, resolver: Resolver): bigint | undefined {
  const before = resolver.highParts.get(address - 4);
  const isRepeated = before !== undefined && before + BigInt(address - 4) === value;
  return resolver.highParts.get(resolver.toAddress(value)) ?? (isRepeated ? before : undefined);
}

export function highPart(value: bigint): number {
  return Number(BigInt.asUintN(20, (value + 0x800n) >> 12n));
}
