import type { Program, Section } from '../../../assembler/program';
import { A0, A1, type Caller } from '../caller';
import type { FloatWidth } from '../numbers/bits';
import { beginTask, CallsInTurn, continueTask, DRIVER_SIZE, JUMP_TO_DRIVER } from './callbacks';
import { addressOf, Data, reserveLibraryData } from './data';
import { floatAbiOf } from './float-abi';
import type { LibraryFunction } from './function';
import { FUNCTIONS } from './functions';
import { SORTING } from './sorting';
import { VARIABLES } from './variables';

interface Import {
  readonly name: string;
  readonly run: LibraryFunction;
}

const STUB_SIZE = 8;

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
    const { imports, entryReturns, entry, sections } = this.program;
    const constructors = entryReturns ? sections.flatMap((section) => constructorsIn(c, section)) : [];
    if (imports.length === 0 && constructors.length === 0) return;
    reserveLibraryData(c);
    this.driver = addressOf(c, Data.Driver);
    this.byStub.set(this.driver, { name: 'a callback', run: continueTask });
    for (const { name, address } of imports) {
      VARIABLES.get(name)?.(c, address);
      if (Object.hasOwn(SORTING, name)) c.memory.setInteger(address + 4, 4, JUMP_TO_DRIVER);
    }
    if (constructors.length === 0) return;
    const task = new CallsInTurn([...constructors, entry], [c.hart.getAddress(A0), c.hart.getAddress(A1)]);
    c.hart.pc = beginTask(c, task);
  }
}

function constructorsIn({ memory, process }: Caller, { name, address, bytes }: Section): number[] {
  // An ELF file's constructors rely on start-up code that entering at a function skips.
  if (process.program.origin === 'elf' || !/^\.(pre)?init_array$/.test(name)) return [];
  return Array.from({ length: bytes.length / memory.wordSize }, (_, i) => memory.word(address, i));
}
