import { type Code, f64, flatten, flow, i64, local, Type, type WasmFunction } from './wasm';

/** Functions that every translated module starts with, by index. */
export const enum Helper {
  /** The high 64 bits of an unsigned product. */
  MultiplyHigh,
  /** The exact `a + b` less the rounded one. */
  SumError,
  /** The exact `a * b` less the rounded one. */
  ProductError,
  /** `a + b`, rounded to the neighbour with an odd significand, which a second rounding cannot spoil. */
  SumToOdd,
  /** `a * b + c` with one rounding. */
  MultiplyAdd,
  /** Whether that rounding lost anything. */
  MultiplyAddIsInexact,
}

const { get, set } = local;
const { add, sub, mul } = f64;
const ZERO = f64.const(0);
const [a, b, c] = [get(0), get(1), get(2)];
const doubles = (count: number): Type[] => Array<Type>(count).fill(Type.F64);

function multiplyHigh(): WasmFunction {
  const low = (value: Code): Code => i64.and(value, i64.const(0xffffffff));
  const high = (value: Code): Code => i64.shrU(value, i64.const(32));
  const [first, second] = [2, 3];
  const body = [
    set(first, i64.add(i64.mul(high(a), low(b)), high(i64.mul(low(a), low(b))))),
    set(second, i64.add(i64.mul(low(a), high(b)), low(get(first)))),
    i64.add(i64.mul(high(a), high(b)), i64.add(high(get(first)), high(get(second)))),
  ];
  return { parameters: [Type.I64, Type.I64], result: Type.I64, locals: [Type.I64, Type.I64], body };
}

/** Knuth's two-sum. */
function sumError(x: Code, y: Code): Code {
  const partOfY = sub(add(x, y), x);
  return add(sub(x, sub(add(x, y), partOfY)), sub(y, partOfY));
}

/** Dekker's product, from halves of 26 bits whose products are exact. */
function productError(x: Code, y: Code): Code {
  const halves = (value: Code): Code[] => {
    const spread = mul(value, f64.const(2 ** 27 + 1));
    const high = sub(spread, sub(spread, value));
    return [high, sub(value, high)];
  };
  const [[xHigh, xLow], [yHigh, yLow]] = [halves(x), halves(y)];
  return [mul(xHigh, yLow), mul(xLow, yHigh), mul(xLow, yLow)].reduce(add, sub(mul(xHigh, yHigh), mul(x, y)));
}

/** Leaves the sum on the stack. `error` is a free local. */
function sumToOdd(x: Code, y: Code, error: number): Code {
  const bits = f64.toBits(add(x, y));
  const overshot = i64.shrU(i64.xor(bits, f64.toBits(get(error))), i64.const(63));
  const odd = i64.or(i64.sub(bits, overshot), i64.const(1));
  return [set(error, sumError(x, y)), f64.fromBits(flow.select(f64.eq(get(error), ZERO), bits, odd))];
}

/** Boldo and Melquiond's method: the result is `head + tail`, rounded. */
function multiplyAdd(result: Type, finish: (head: Code, tail: Code) => Code): WasmFunction {
  const [first, second, error, tail] = [3, 4, 5, 6];
  const body = [
    set(first, sumError(c, mul(a, b))),
    set(second, productError(a, b)),
    set(tail, sumToOdd(get(first), get(second), error)),
    finish(add(c, mul(a, b)), get(tail)),
  ];
  return { parameters: doubles(3), result, locals: doubles(4), body };
}

function ofTwoDoubles(body: Code): WasmFunction {
  return { parameters: doubles(2), result: Type.F64, locals: doubles(1), body };
}

/** In the order of Helper. The floating-point ones hold only where nothing overflows or underflows. */
export const HELPERS: readonly WasmFunction[] = [
  multiplyHigh(),
  ofTwoDoubles(sumError(a, b)),
  ofTwoDoubles(productError(a, b)),
  ofTwoDoubles(sumToOdd(a, b, 2)),
  // Adding a zero tail would lose the sign of a negative zero.
  multiplyAdd(Type.F64, (head, tail) => flow.select(f64.eq(tail, ZERO), head, add(head, tail))),
  multiplyAdd(Type.I32, (head, tail) => f64.ne(sumError(head, tail), ZERO)),
].map((helper) => ({ ...helper, body: flatten(helper.body) }));
