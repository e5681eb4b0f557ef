import { grown } from '../../base/arrays';
import type { Evaluator } from '../expressions/evaluator';
import type { Allowance } from '../limits';
import type { Resolver } from '../link/resolver';
import type { Site } from '../source/line';

export interface SectionKind {
  /** False for debugging information and notes, which are read but not kept. */
  readonly loaded: boolean;
  readonly writable: boolean;
  readonly executable: boolean;
  /** Whether it is meant to hold only zeros, like `.bss`. */
  readonly blank: boolean;
}

/** Bytes that are known as soon as they are read, and then perhaps a tail. */
export class Fragment {
  length = 0;
  tail?: Tail;
  tailSize = 0;
  /** Counted from the section's start until the section is placed. */
  address = 0;

  constructor(
    readonly section: Section,
    readonly subsection: number,
    /** Where its bytes start in the section's buffer. */
    readonly start: number,
    /** Shared by fragments whose distances are already known. It starts at a multiple of `alignment`. */
    readonly run: { readonly alignment: number },
    readonly runOffset: number,
  ) {}
}

export interface Position {
  readonly fragment: Fragment;
  readonly offset: number;
}

/** Bytes to be written once every address is known. */
export interface Late {
  readonly site: Site;
  /** `bytes` is the place to fill, which is at `address`. Absent if it is to stay zero. */
  write?(bytes: Uint8Array, address: number, resolver: Resolver): void;
}

/** Late bytes that are too many to hold, or whose number depends on addresses. */
export interface Tail extends Late {
  /** A function is asked again until all sizes settle. It may use `atLeast` to help them. */
  readonly size: number | ((address: number, evaluator: Evaluator, atLeast: number) => number);
  /** What is known of the address after it. */
  readonly aligns?: number;
}

interface Patch extends Late, Position {
  readonly size: number;
  /** Whether it needs what other patches find, as `%pcrel_lo` does. */
  readonly last: boolean;
}

/** One file's part of a section. */
export class Section {
  alignment = 1;
  readonly fragments: Fragment[] = [];
  readonly patches: Patch[] = [];
  buffer = new Uint8Array(0);
  /** Both are set by the linker. */
  address = 0;
  size = 0;
  /** The one being filled. */
  fragment: Fragment;

  constructor(
    readonly name: string,
    public kind: SectionKind,
    private readonly records: Allowance,
    /** Where the program itself put it, as with `.data 0x10000000`. */
    readonly fixedAddress?: number,
    /** Where it did so. */
    readonly site?: Site,
  ) {
    this.fragment = new Fragment(this, 0, 0, { alignment: Infinity }, fixedAddress ?? 0);
    this.fragments.push(this.fragment);
  }

  get here(): Position {
    return { fragment: this.fragment, offset: this.fragment.length };
  }

  get subsection(): number {
    return this.fragment.subsection;
  }

  /** How far the next multiple of `boundary` is, if that is known yet. */
  distanceTo(boundary: number): number | undefined {
    const { run, runOffset, length } = this.fragment;
    return boundary <= run.alignment ? padding(runOffset + length, boundary) : undefined;
  }

  switchSubsection(subsection: number): void {
    if (subsection !== this.subsection) this.open(subsection, { alignment: 1 }, 0);
  }

  /** Up to four bytes, lowest first. */
  appendBits(bits: number, size: number): void {
    const at = this.extend(size);
    writeBits(this.buffer, at, bits, size);
  }

  append(bytes: ArrayLike<number>): void {
    const at = this.extend(bytes.length);
    this.buffer.set(bytes, at);
  }

  appendPatch(size: number, site: Site, write: Late['write'], last = false): void {
    this.records.spend(1, site);
    this.patches.push({ fragment: this.fragment, offset: this.fragment.length, size, site, write, last });
    this.extend(size);
  }

  appendTail(tail: Tail): void {
    this.records.spend(1, tail.site);
    const { subsection, run, runOffset, length } = this.fragment;
    this.fragment.tail = tail;
    if (typeof tail.size === 'number') this.open(subsection, run, runOffset + length + tail.size);
    else this.open(subsection, { alignment: tail.aligns ?? 1 }, 0);
  }

  private open(subsection: number, run: Fragment['run'], runOffset: number): void {
    const { start, length } = this.fragment;
    this.fragment = new Fragment(this, subsection, start + length, run, runOffset);
    this.fragments.push(this.fragment);
  }

  private extend(size: number): number {
    const at = this.fragment.start + this.fragment.length;
    if (at + size > this.buffer.length) this.buffer = grown(this.buffer, at + size);
    this.fragment.length += size;
    return at;
  }
}

export function addressOf({ fragment, offset }: Position): number {
  return fragment.address + offset;
}

/** The distance up to the next multiple of `boundary`. */
export function padding(address: number, boundary: number): number {
  return (boundary - (address % boundary)) % boundary;
}

export function writeBits(bytes: Uint8Array, at: number, bits: number, size: number): void {
  for (let i = 0; i < size; i++) bytes[at + i] = bits >>> (8 * i);
}
