import type { Program } from '../../program/program';
import type { Caller, Service } from '../caller';
import type { FloatWidth } from '../numbers/bits';
import { continueTask, DRIVER_SIZE } from './callbacks';
import { addressOf, Data, reserveLibraryData } from './data';
import { floatAbiOf } from './float-abi';
import { PROLOGUES } from './frames';
import { FUNCTIONS } from './functions';
import { beginProgram, EXIT, needsStartUpCode } from './lifetime';
import { SORTING } from './sorting';
import { VARIABLES } from './variables';

interface Import {
  readonly name: string;
  readonly run: Service;
}

const STUB_SIZE = 8;
const [JR_T0, JR_T1] = [0x00028067, 0x00030067];
/** What takes the place of `ret` in a stub. A function that starts a task leaves the driver's address in t1. */
const STUB_ENDINGS = new Map([
  ...Object.keys({ ...SORTING, ...EXIT }).map((name) => [name, JR_T1] as const),
  ...Object.keys(PROLOGUES).map((name) => [name, JR_T0] as const),
]);

/** The part of the supplied library that one program uses. It does not change once the program has started. */
export class Imports {
  readonly floatAbi: 0 | FloatWidth;
  private readonly byStub = new Map<number, Import>();
  private driver = NaN;

  constructor(private readonly program: Program) {
    this.floatAbi = program.imports.length > 0 ? floatAbiOf(program) : 0;
    for (const { name, address } of program.imports) {
      const run = FUNCTIONS.get(name);
      if (run) this.byStub.set(address, { name, run });
    }
  }

  /** The function that has its `ecall` here. */
  at(pc: number): Import | undefined {
    return this.byStub.get(pc);
  }

  /** Whether the instruction here is the library's rather than the program's. */
  holds(pc: number): boolean {
    const within = (start: number, size: number): boolean => start <= pc && pc < start + size;
    return (
      within(this.driver, DRIVER_SIZE) ||
      this.program.imports.some(({ address }) => within(address, STUB_SIZE))
    );
  }

  /** Gives the library its memory and its variables their values, and runs constructors before the entry. */
  start(c: Caller): void {
    const { imports } = this.program;
    const wrapsEntry = needsStartUpCode(c);
    if (imports.length === 0 && !wrapsEntry) return;
    reserveLibraryData(c);
    this.driver = addressOf(c, Data.Driver);
    this.byStub.set(this.driver, { name: 'a callback', run: continueTask });
    for (const { name, address } of imports) {
      VARIABLES.get(name)?.(c, address);
      const ending = STUB_ENDINGS.get(name);
      if (ending) c.memory.setInteger(address + 4, 4, ending);
    }
    if (wrapsEntry) c.hart.pc = beginProgram(c);
  }
}
