import type { Program, ProgramSymbol, Section } from './program';
import { countWhile } from '../base/arrays';
import { holds } from '../base/extent';
import { hex } from '../base/numbers';
import { disassemble } from '../isa/disassemble';

/** Names addresses by the program's labels. */
export class Labels {
  /** By address; of several at one address, the best name is last. */
  private readonly sorted: ProgramSymbol[];

  constructor(private readonly program: Program) {
    const worth = ({ kind, global, name }: ProgramSymbol): number =>
      4 * Number(kind === 'function') + 2 * Number(!name.startsWith('.')) + Number(global);
    this.sorted = program.symbols
      .filter(({ kind, name }) => kind !== 'constant' && !name.startsWith('$'))
      .sort((a, b) => a.value - b.value || worth(a) - worth(b));
  }

  at(address: number): string | undefined {
    const symbol = this.sorted[this.indexUpTo(address)] as ProgramSymbol | undefined;
    return symbol?.value === address ? symbol.name : undefined;
  }

  /** "loop+8", from the nearest label before the address in its section. */
  near(address: number): string | undefined {
    const symbol = this.sorted[this.indexUpTo(address)] as ProgramSymbol | undefined;
    const section = this.sectionOf(address);
    if (!symbol || !section || symbol.value < section.address) return undefined;
    return symbol.value === address ? symbol.name : `${symbol.name}+${address - symbol.value}`;
  }

  /** "0x10008 <loop+8>". */
  describe(address: number): string {
    const near = this.near(address);
    return near ? `${hex(address)} <${near}>` : hex(address);
  }

  /** The function that `.size` says holds the address. */
  functionAt(address: number): string | undefined {
    const holder = this.sorted.findLast(({ kind, value }) => kind === 'function' && value <= address);
    return holder && address < holder.value + holder.size ? holder.name : undefined;
  }

  /** The bytes from an address to the next label or the end of its section; 0 outside the sections. */
  extent(address: number): number {
    const section = this.sectionOf(address);
    const next = this.sorted.at(this.indexUpTo(address) + 1)?.value ?? Infinity;
    return section ? Math.min(next, section.address + section.size) - address : 0;
  }

  instruction(bits: number, pc: number): string {
    return disassemble(bits, pc, this.program.xlen, (target) => this.at(target));
  }

  sectionOf(address: number): Section | undefined {
    return this.program.sections.find((section) => holds(section, address));
  }

  private indexUpTo(address: number): number {
    return countWhile(this.sorted, ({ value }) => value <= address) - 1;
  }
}
