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

  constructor({ options: { march } }: Pass) {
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

  require(row: Instruction, site: Site): void {
    const { isa, rvc } = this.options;
    if (!isa || supports(isa, row) || ALWAYS_ALLOWED.has(row.extension)) return;
    if (row.expansion && rvc) return this.require(row.expansion.row, site);
    const extension = row.expansion ? 'c' : row.extension;
    const name = extension[0].toUpperCase() + extension.slice(1);
    throw new Mistake(
      `'${row.mnemonic}' needs the ${name} extension, which the ISA string lacks; add it there or write '.option arch, +${extension}'`,
      site,
    );
  }
}
