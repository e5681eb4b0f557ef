import type { Program } from '../../../assembler/program';
import type { HartState } from '../../environment';
import { Caller } from '../caller';
import type { FloatWidth } from '../numbers/bits';
import type { Process } from '../system/process';
import { reserveLibraryData } from './data';
import { floatAbiOf } from './float-abi';
import type { LibraryFunction } from './function';
import { FUNCTIONS } from './functions';
import { VARIABLES } from './variables';

interface Import {
  readonly name: string;
  readonly run: LibraryFunction;
}

/** The part of the supplied library that one program uses. */
export class Imports {
  readonly floatAbi: 0 | FloatWidth;
  private readonly byStub = new Map<number, Import>();

  constructor(private readonly program: Program) {
    this.floatAbi = program.imports.length > 0 ? floatAbiOf(program) : 0;
    for (const { name, address } of program.imports) {
      const run = FUNCTIONS.get(name);
      if (run) this.byStub.set(address, { name, run });
    }
  }

  /** The function whose stub has its `ecall` here. */
  at(pc: number): Import | undefined {
    return this.byStub.get(pc);
  }

  /** Gives the library its memory, and writes each imported variable over its stub. */
  start(hart: HartState, process: Process): void {
    if (this.program.imports.length === 0) return;
    const caller = new Caller(hart, process);
    reserveLibraryData(caller);
    for (const { name, address } of this.program.imports) VARIABLES.get(name)?.(caller, address);
  }
}
