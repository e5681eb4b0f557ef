import { InputError } from '../../base/problem';
import { fits } from '../../isa/bits';
import { integerOf, isTrue, numberOf, type Value } from './value';

interface Binary {
  readonly precedence: number;
  apply(left: Value, right: Value, xlen: number): Value;
}

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);
const wrapped = (value: bigint): bigint => BigInt.asIntN(64, value);

export const UNARY = {
  '-': (value: Value): Value => (typeof value === 'bigint' ? wrapped(-value) : -numberOf(value)),
  '+': (value: Value): Value => value,
  '~': (value: Value): Value => ~integerOf(value),
  '!': (value: Value): Value => truth(!isTrue(value)),
};

/** As in C, on 64-bit integers or doubles. `>>>` shifts the register's width without its sign. */
export const BINARY = {
  '||': test(1, (a, b) => isTrue(a) || isTrue(b)),
  '&&': test(2, (a, b) => isTrue(a) && isTrue(b)),
  '|': bitwise(3, (a, b) => a | b),
  '^': bitwise(4, (a, b) => a ^ b),
  '&': bitwise(5, (a, b) => a & b),
  '==': test(6, equal),
  '!=': test(6, (a, b, xlen) => !equal(a, b, xlen)),
  '<': ordering((a, b) => a < b),
  '<=': ordering((a, b) => a <= b),
  '>': ordering((a, b) => a > b),
  '>=': ordering((a, b) => a >= b),
  '<<': bitwise(8, (a, b) => a << (b & 63n)),
  '>>': bitwise(8, (a, b) => a >> (b & 63n)),
  '>>>': bitwise(8, (a, b, xlen) => BigInt.asUintN(fits(a, xlen) ? xlen : 64, a) >> (b & 63n)),
  '+': arithmetic(9, { integer: (a, b) => a + b, float: (a, b) => a + b }),
  '-': arithmetic(9, { integer: (a, b) => a - b, float: (a, b) => a - b }),
  '*': arithmetic(10, { integer: (a, b) => a * b, float: (a, b) => a * b }),
  '/': arithmetic(10, { integer: (a, b) => a / divisor(b), float: (a, b) => a / b }),
  '%': bitwise(10, (a, b) => a % divisor(b)),
};

export type UnaryOperator = keyof typeof UNARY;
export type BinaryOperator = keyof typeof BINARY;

function test(precedence: number, holds: (a: Value, b: Value, xlen: number) => boolean): Binary {
  return { precedence, apply: (a, b, xlen) => truth(holds(a, b, xlen)) };
}

/** On RV32, a register that holds -1 also equals 0xffffffff. */
function equal(a: Value, b: Value, xlen: number): boolean {
  if (typeof a === 'string' && typeof b === 'string') return a === b;
  if (typeof a !== 'bigint' || typeof b !== 'bigint') return numberOf(a) === numberOf(b);
  return fits(a, xlen) && fits(b, xlen) ? BigInt.asIntN(xlen, a - b) === 0n : a === b;
}

/** As in C, a number too big to be a signed word makes the comparison unsigned, which suits addresses. */
function ordering(holds: (a: bigint | number, b: bigint | number) => boolean): Binary {
  return test(7, (a, b, xlen) => {
    if (typeof a !== 'bigint' || typeof b !== 'bigint') return holds(numberOf(a), numberOf(b));
    const isUnsigned = fits(a, xlen) && fits(b, xlen) && (a > b ? a : b) >= 1n << BigInt(xlen - 1);
    return isUnsigned ? holds(BigInt.asUintN(xlen, a), BigInt.asUintN(xlen, b)) : holds(a, b);
  });
}

function bitwise(precedence: number, work: (a: bigint, b: bigint, xlen: number) => bigint): Binary {
  return { precedence, apply: (a, b, xlen) => wrapped(work(integerOf(a), integerOf(b), xlen)) };
}

function arithmetic(
  precedence: number,
  { integer, float }: { integer(a: bigint, b: bigint): bigint; float(a: number, b: number): number },
): Binary {
  return {
    precedence,
    apply: (a, b) =>
      typeof a === 'bigint' && typeof b === 'bigint'
        ? wrapped(integer(a, b))
        : float(numberOf(a), numberOf(b)),
  };
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new InputError('division by zero');
  return value;
}
