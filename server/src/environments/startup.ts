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
  const memory = new ProgramMemory(hart);
  let { sp } = layout;
  const push = (bytes: Uint8Array): number => {
    memory.write((sp -= bytes.length), bytes);
    return sp;
  };
  const startsInMain = program.entryReturns && findSymbol(program, 'main')?.value === program.entry;
  if (program.dialect === 'gnu' || args.length > 0) {
    const names = program.dialect === 'rars' ? args : [PROGRAM_NAME, ...args];
    const argv = names.map((name) => push(new TextEncoder().encode(`${name}\0`)));
    const entropy = push(random.bytes(16));
    // The environment, after argv, is empty.
    const words = [argv.length, ...argv, 0, 0, ...auxiliaryVector(program, entropy)];
    // The ABI wants sp to be a multiple of 16.
    sp = Math.floor((sp - words.length * memory.wordSize) / 16) * 16;
    memory.setWords(sp, words);
    if (startsInMain || program.dialect !== 'gnu') {
      hart.setX(A0, argv.length);
      hart.setX(A1, sp + hart.xlen / 8);
    }
  }
  hart.setX(SP, sp);
  hart.setX(GP, layout.gp);
  if (!program.entryReturns) return;
  hart.setX(RA, RETURN_ADDRESS);
  // With one thread, the image of the thread-local variables can serve as the variables themselves.
  const image = program.sections.find(({ name }) => name === '.tdata' || name === '.tbss');
  hart.setX(TP, image?.address ?? findSymbol(program, TLS_BASE)?.value ?? 0);
}

function auxiliaryVector({ programHeaders, entry }: Program, entropy: number): number[] {
  const extensions = [...'imafdc'].reduce((bits, letter) => bits | (1 << (letter.charCodeAt(0) - 97)), 0);
  return [
    [3, programHeaders?.address ?? 0], // AT_PHDR
    [4, programHeaders?.size ?? 0], // AT_PHENT
    [5, programHeaders?.count ?? 0], // AT_PHNUM
    [6, PAGE], // AT_PAGESZ
    [9, entry], // AT_ENTRY
    [16, extensions], // AT_HWCAP
    [17, 100], // AT_CLKTCK
    [23, 0], // AT_SECURE
    [25, entropy], // AT_RANDOM
    [0, 0],
  ].flat();
}
