import type { Program } from '../program/program';
import { type Range, rangeOf } from '../base/extent';
import { A0 } from '../isa/registers';
import type { HartState } from '../machine/environment';
import { exit, fault } from './halt';
import { RETURN_ADDRESS } from './startup';

/** The addresses at which a program ends without a call: returning from its entry, or running out of code. */
export class Endings {
  private readonly code: readonly Range[];

  constructor(private readonly program: Program) {
    this.code = program.sections.filter((section) => section.executable).map(rangeOf);
  }

  includes(pc: number): boolean {
    const { entryReturns, dialect, origin } = this.program;
    if (pc === RETURN_ADDRESS && entryReturns) return true;
    // A plain loop, since this is asked before each interpreted instruction.
    let isJustPastCode = false;
    for (const { start, end } of this.code) {
      if (start <= pc && pc < end) return false;
      isJustPastCode ||= pc === end;
    }
    return dialect === 'ripes' || (isJustPastCode && origin === 'assembly');
  }

  end(hart: HartState): never {
    const { dialect } = this.program;
    if (hart.pc === RETURN_ADDRESS || dialect === 'venus') exit(Number(BigInt.asIntN(32, hart.getX(A0))));
    if (dialect === 'rars' || dialect === 'ripes') exit(0);
    const remedy = dialect === 'qtrvsim' ? 'ebreak' : 'an exit call (li a7, 93 and ecall)';
    return fault(`the program ran past its last instruction; end it with ${remedy}`);
  }
}
