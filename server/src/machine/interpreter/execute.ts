import type { Decoded } from '../../isa/decode';
import type { Hart } from '../hart';

/** Carries out one instruction at `hart.pc`. If it throws one of the signals, it has changed no register. */
export type Execute = (hart: Hart, instruction: Decoded) => void;
