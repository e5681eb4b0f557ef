import { capitalized } from '../../base/text';
import { compress } from '../../isa/encode';
import type { Xlen } from '../../isa/operands';
import type { Instruction } from '../../isa/instruction';
import { type Isa, parseIsa, supports } from '../../isa/isa-string';
import { Mistake } from '../mistake';
import type { Pass } from '../pass';
import type { Site } from '../source/line';

export interface TargetOptions {
  /** Undefined where no ISA string was given, which allows every extension. */
  readonly isa?: Isa;
  /** Whether instructions are compressed where they can be. */
  readonly rvc: boolean;
  /** Whether `la` goes through the global offset table. */
  readonly pic: boolean;
}

/** Older ISA strings imply these, so they are never refused. */
const ALWAYS_ALLOWED = new Set(['zicsr', 'zifencei']);

/** What `--march`, `.attribute arch` and `.option` have said so far. */
export class Target {
  options: TargetOptions = { rvc: false, pic: false };
  /** For `.option push`. */
  readonly stack: TargetOptions[] = [];
  /** Whether the ISA string of the whole file has C, which makes its text less aligned. */
  startsCompressed = false;

  private readonly xlen: Xlen;
  /** Programs repeat a few hundred instructions, and finding a short form is a search. */
  private readonly shortForms = new Map<number, number | undefined>();

  constructor({ options: { march }, xlen }: Pass) {
    this.xlen = xlen;
    if (march !== undefined) this.start(parseIsa(march));
  }

  start(isa: Isa): void {
    this.setIsa(isa);
    this.startsCompressed = this.options.rvc;
  }

  setIsa(isa: Isa): void {
    this.options = { ...this.options, isa, rvc: isa.extensions.has('zca') };
  }

  /** Whether the ISA string names the extension. */
  names(extension: string): boolean {
    return this.options.isa?.extensions.has(extension) ?? false;
  }

  compress(bits: number): number | undefined {
    const key = bits | 0;
    if (!this.shortForms.has(key)) this.shortForms.set(key, compress(bits, this.xlen));
    return this.shortForms.get(key);
  }

  require(row: Instruction, site: Site): void {
    const { isa, rvc } = this.options;
    if (!isa || supports(isa, row) || ALWAYS_ALLOWED.has(row.extension)) return;
    if (row.expansion && rvc) return this.require(row.expansion.row, site);
    const extension = row.expansion ? 'c' : row.extension;
    const name = capitalized(extension);
    throw new Mistake(
      `'${row.mnemonic}' needs the ${name} extension, which the ISA string lacks; add it there or write '.option arch, +${extension}'`,
      site,
    );
  }
}
