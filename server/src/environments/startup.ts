import { findSymbol, type Program, TLS_BASE } from '../program/program';
import { A0, A1, GP, RA, SP, TP } from '../isa/registers';
import type { HartState } from '../machine/environment';
import { PAGE } from './system/layout';
import { ProgramMemory } from './system/memory';
import type { Process } from './system/process';

/** Where `main` or a lone function returns to. No code is ever there. */
export const RETURN_ADDRESS = 0x7fff_fffc;
const PROGRAM_NAME = 'program';

/** Sets the registers and the stack as the program's own simulator or loader would. */
export function startUp(hart: HartState, { program, layout, args, random }: Process): void {
  const stack = new Stack(new ProgramMemory(hart), layout.sp);
  const startsInMain = program.entryReturns && findSymbol(program, 'main')?.value === program.entry;
  if (program.dialect === 'gnu' || args.length > 0) {
    const names = program.dialect === 'rars' ? args : [PROGRAM_NAME, ...args];
    const argv = names.map((name) => stack.push(new TextEncoder().encode(`${name}\0`)));
    const entropy = stack.push(Uint8Array.from({ length: 16 }, () => random.bits(8)));
    // The environment, after argv, is empty.
    stack.pushWords([argv.length, ...argv, 0, 0, ...auxiliaryVector(program, entropy)]);
    if (startsInMain || program.dialect !== 'gnu') {
      hart.setX(A0, argv.length);
      hart.setX(A1, stack.top + hart.xlen / 8);
    }
  }
  hart.setX(SP, stack.top);
  hart.setX(GP, layout.gp);
  if (!program.entryReturns) return;
  hart.setX(RA, RETURN_ADDRESS);
  // With one thread, the image of the thread-local variables can serve as the variables themselves.
  const image = program.sections.find(({ name }) => name === '.tdata' || name === '.tbss');
  hart.setX(TP, image?.address ?? findSymbol(program, TLS_BASE)?.value ?? 0);
}

const enum Aux {
  Null = 0,
  ProgramHeaders = 3,
  ProgramHeaderSize = 4,
  ProgramHeaderCount = 5,
  PageSize = 6,
  Entry = 9,
  Capabilities = 16,
  ClockTicks = 17,
  Secure = 23,
  Random = 25,
}

function auxiliaryVector({ programHeaders, entry }: Program, entropy: number): number[] {
  const extensions = [...'imafdc'].reduce((bits, letter) => bits | (1 << (letter.charCodeAt(0) - 97)), 0);
  return [
    [Aux.ProgramHeaders, programHeaders?.address ?? 0],
    [Aux.ProgramHeaderSize, programHeaders?.size ?? 0],
    [Aux.ProgramHeaderCount, programHeaders?.count ?? 0],
    [Aux.PageSize, PAGE],
    [Aux.Entry, entry],
    [Aux.Capabilities, extensions],
    [Aux.ClockTicks, 100],
    [Aux.Secure, 0],
    [Aux.Random, entropy],
    [Aux.Null, 0],
  ].flat();
}

class Stack {
  constructor(
    private readonly memory: ProgramMemory,
    public top: number,
  ) {}

  push(bytes: Uint8Array): number {
    this.top -= bytes.length;
    this.memory.write(this.top, bytes);
    return this.top;
  }

  /** Leaves the top aligned as the ABI wants it. */
  pushWords(words: readonly number[]): void {
    this.top = Math.floor((this.top - words.length * this.memory.wordSize) / 16) * 16;
    this.memory.setWords(this.top, words);
  }
}
