import type { Instruction } from '../isa/instruction';
import type { Xlen } from '../isa/operands';
import { DOUBLE, type FloatFormat, SINGLE } from './float/format';

// The interpreter and the translator each define an operation once, for any width and either kind of operand.

/** An integer instruction as an operation on two values of `bits` bits, whose result is sign-extended. */
export interface IntegerOperation {
  readonly name: string;
  readonly bits: Xlen;
  /** Whether the second value is `imm` rather than rs2. */
  readonly immediate: boolean;
  /** Whether the first value is only the low 32 bits of rs1, as in `add.uw`. */
  readonly unsignedWord: boolean;
}

export function integerOperation({ mnemonic, operands }: Instruction, xlen: Xlen): IntegerOperation {
  const unsignedWord = mnemonic.endsWith('.uw');
  const onWords = !unsignedWord && mnemonic.endsWith('w');
  const immediate = operands.some(({ kind }) => kind === 'immediate');
  const stem = mnemonic.replace(/\.uw$|w$/, '');
  return {
    name: immediate ? stem.replace(/i(u?)$/, '$1') : stem,
    bits: onWords ? 32 : xlen,
    immediate,
    unsignedWord,
  };
}

/** Between a float and an integer of `bits` bits. */
export interface Conversion {
  readonly format: FloatFormat;
  readonly bits: 32 | 64;
  readonly signed: boolean;
}

/** A floating-point instruction other than a load or store. */
export type FloatOperation = { readonly format: FloatFormat } & (
  | { readonly kind: 'compute'; readonly name: string }
  | ({ readonly kind: 'to-integer' | 'from-integer' } & Conversion)
  | { readonly kind: 'resize'; readonly source: FloatFormat }
  | { readonly kind: 'move-to-x' | 'move-from-x' }
);

export function floatOperation({ mnemonic }: Instruction): FloatOperation {
  const [name, to, from] = mnemonic.split('.');
  const format = (letter: string): FloatFormat => (letter === 'd' ? DOUBLE : SINGLE);
  const conversion = (letters: string, float: string): Conversion => ({
    format: format(float),
    bits: letters[0] === 'w' ? 32 : 64,
    signed: !letters[1],
  });
  if (name === 'fmv' && to === 'x') return { kind: 'move-to-x', format: format(from) };
  if (name === 'fmv') return { kind: 'move-from-x', format: format(to) };
  if (name !== 'fcvt') return { kind: 'compute', name, format: format(to) };
  if (/[wl]/.test(to)) return { kind: 'to-integer', ...conversion(to, from) };
  if (/[wl]/.test(from)) return { kind: 'from-integer', ...conversion(from, to) };
  return { kind: 'resize', format: format(to), source: format(from) };
}

/** Whether an instruction rounds by its `rm` field, which exact conversions have too. */
export function hasRoundingField({ mnemonic, operands }: Instruction): boolean {
  return mnemonic.startsWith('fcvt') || operands.some(({ kind }) => kind === 'rounding');
}

export function roundingField(bits: number): number {
  return (bits >> 12) & 7;
}

/** Whether a load or store is of a floating-point register. */
export function movesFloat({ operands }: Instruction): boolean {
  return operands[0].kind === 'f';
}

/** Whether a load, branch, division or remainder reads its values as unsigned. */
export function isUnsigned({ mnemonic }: Instruction): boolean {
  return /uw?$/.test(mnemonic);
}
