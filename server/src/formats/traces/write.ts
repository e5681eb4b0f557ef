import { hex } from '../../base/numbers';
import { Kind } from '../../isa/instruction';
import { HUNCH, INDIRECT_CALL, KIND_WORDS } from './layouts';

/** One execution of a branch. */
export interface TracedBranch {
  readonly pc: number;
  /** For a conditional branch, where it goes when taken. NaN if unknown. */
  readonly target: number;
  readonly taken: boolean;
  readonly kind: Kind;
  /** Whether its target comes from a register, which only a call's kind leaves open. */
  readonly indirect?: boolean;
  /** In bytes. */
  readonly length: number;
  /** Those retired since the branch before, this one included. */
  readonly instructions: number;
}

/** The start of a trace in Hunch's own text format. `compressed` is the program's. */
export function traceHeader(compressed: boolean): string {
  return `# Hunch branch trace${compressed ? ', compressed instructions' : ''}\n# ${HUNCH.columns.join(' ')}\n`;
}

export function traceLine({ pc, target, taken, kind, indirect, length, instructions }: TracedBranch): string {
  const to = Number.isNaN(target) ? '-' : hex(target);
  const word = kind === Kind.Call && indirect ? INDIRECT_CALL : KIND_WORDS[kind];
  return `${hex(pc)} ${taken ? 't' : 'n'} ${to} ${word} ${length} ${instructions}\n`;
}

/** The last line, with the instructions retired after the last branch. */
export function traceFooter(instructions: number): string {
  return `- - - ${KIND_WORDS[0]} 0 ${instructions}\n`;
}
