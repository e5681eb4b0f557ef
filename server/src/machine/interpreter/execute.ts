import type { Decoded } from '../../isa/decode';
import type { Hart } from '../hart';
import type { Trap } from '../signals';

/**
 * Carries out one instruction at `hart.pc`. If it throws one of the signals, it has changed no register. One
 * whose job is to trap returns its trap, since a throw costs as much as twenty instructions.
 */
export type Execute = (hart: Hart, instruction: Decoded) => Trap | void;
