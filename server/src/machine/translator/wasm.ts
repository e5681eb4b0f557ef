import { grown } from '../../base/arrays';

/** WebAssembly bytes, nested as the expressions are that make them. */
export type Code = number | Uint8Array | readonly Code[];

type Unary = (a: Code) => Code;
type Binary = (a: Code, b: Code) => Code;
export type Load = (address: Code, offset: number) => Code;
export type Store = (address: Code, offset: number, value: Code) => Code;

export const enum Type {
  I32 = 0x7f,
  I64 = 0x7e,
  F64 = 0x7c,
  /** Of a block that leaves nothing. */
  Void = 0x40,
}

const unary =
  (opcode: number): Unary =>
  (a) => [a, opcode];
const binary =
  (opcode: number): Binary =>
  (a, b) => [a, b, opcode];
const load =
  (opcode: number): Load =>
  (address, offset) => [address, opcode, 0, unsigned(offset)];
const store =
  (opcode: number): Store =>
  (address, offset, value) => [address, value, opcode, 0, unsigned(offset)];

/** Instructions whose opcodes are consecutive. */
function consecutive<Name extends string, T>(
  first: number,
  make: (opcode: number) => T,
  names: readonly Name[],
): Record<Name, T> {
  return Object.fromEntries(names.map((name, i) => [name, make(first + i)])) as Record<Name, T>;
}

const COMPARISONS = ['eq', 'ne', 'ltS', 'ltU', 'gtS', 'gtU', 'leS', 'leU', 'geS', 'geU'] as const;
const COUNTS = ['clz', 'ctz', 'popcnt'] as const;
// prettier-ignore
const ARITHMETIC = [
  'add', 'sub', 'mul', 'divS', 'divU', 'remS', 'remU', 'and', 'or', 'xor', 'shl', 'shrS', 'shrU', 'rotl', 'rotr',
] as const;

/** What i32 and i64 both have. Comparisons give an i32. */
export type IntegerType = Record<(typeof COMPARISONS)[number] | (typeof ARITHMETIC)[number], Binary> &
  Record<
    (typeof COUNTS)[number] | 'eqz' | 'extend8' | 'extend16' | 'fromI32' | 'toI32' | 'fromI64' | 'toI64',
    Unary
  > & {
    readonly bits: 32 | 64;
    const(value: number | bigint): Code;
  };

const same: Unary = (a) => a;
const [wrap, extend] = [unary(0xa7), unary(0xac)];

export const i32 = {
  bits: 32,
  const: (value: number | bigint): Code => [
    0x41,
    signed(typeof value === 'number' ? value | 0 : BigInt.asIntN(32, value)),
  ],
  eqz: unary(0x45),
  ...consecutive(0x46, binary, COMPARISONS),
  ...consecutive(0x67, unary, COUNTS),
  ...consecutive(0x6a, binary, ARITHMETIC),
  ...consecutive(0xc0, unary, ['extend8', 'extend16']),
  fromI32: same,
  toI32: same,
  fromI64: wrap,
  toI64: extend,
  toI64Unsigned: unary(0xad),
  load: load(0x28),
  store: store(0x36),
} as const;

export const i64 = {
  bits: 64,
  const: (value: number | bigint): Code => [
    0x42,
    signed(typeof value === 'number' ? value : BigInt.asIntN(64, value)),
  ],
  eqz: unary(0x50),
  ...consecutive(0x51, binary, COMPARISONS),
  ...consecutive(0x79, unary, COUNTS),
  ...consecutive(0x7c, binary, ARITHMETIC),
  ...consecutive(0xc2, unary, ['extend8', 'extend16']),
  fromI32: extend,
  toI32: wrap,
  fromI64: same,
  toI64: same,
  load: load(0x29),
  store: store(0x37),
  ...consecutive(0x30, load, ['load8S', 'load8U', 'load16S', 'load16U', 'load32S', 'load32U']),
  ...consecutive(0x3c, store, ['store8', 'store16', 'store32']),
} as const;

export const f64 = {
  const: (value: number): Code => [0x44, new Uint8Array(Float64Array.of(value).buffer)],
  ...consecutive(0x61, binary, ['eq', 'ne', 'lt', 'gt', 'le', 'ge']),
  ...consecutive(0x99, unary, ['abs', 'neg', 'ceil', 'floor', 'trunc', 'nearest', 'sqrt']),
  ...consecutive(0xa0, binary, ['add', 'sub', 'mul', 'div', 'min', 'max']),
  ...consecutive(0xb0, unary, ['toI64', 'toI64Unsigned']),
  ...consecutive(0xb7, unary, ['fromI32', 'fromI32Unsigned', 'fromI64', 'fromI64Unsigned', 'fromF32']),
  toBits: unary(0xbd),
  fromBits: unary(0xbf),
  store: store(0x39),
};

export const f32 = {
  ...consecutive(0xb4, unary, ['fromI64', 'fromI64Unsigned', 'fromF64']),
  toBits: unary(0xbc),
  fromBits: unary(0xbe),
};

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number, value: Code): Code => [value, 0x21, unsigned(index)],
};

const END = 0x0b;

/** A branch's `depth` counts the blocks, loops and `when`s around it, from 0 for the innermost. */
export const flow = {
  unreachable: 0x00,
  open: [0x02, Type.Void],
  openLoop: [0x03, Type.Void],
  end: END,
  when: (condition: Code, ...body: Code[]): Code => [condition, 0x04, Type.Void, body, END],
  br: (depth: number): Code => [0x0c, unsigned(depth)],
  brIf: (depth: number, condition: Code): Code => [condition, 0x0d, unsigned(depth)],
  return: (value: Code): Code => [value, 0x0f],
  brTable: (index: Code, depths: readonly number[]): Code => [index, 0x0e, vector(depths.map(unsigned)), 0],
  call: (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)],
  tailCallIndirect: (type: number, index: Code, ...args: Code[]): Code => [
    args,
    index,
    0x13,
    unsigned(type),
    0,
  ],
  select: (condition: Code, ifTrue: Code, ifFalse: Code): Code => [ifTrue, ifFalse, condition, 0x1b],
};

export interface WasmFunction {
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly locals: readonly Type[];
  readonly body: Code;
}

/**
 * A module that imports `host.memory` and `host.table`, and exports its last function as `main`.
 * Each function's type has the function's own index.
 */
export function encodeModule(functions: readonly WasmFunction[]): Uint8Array<ArrayBuffer> {
  const name = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));
  const sized = (code: Code): Code => {
    const bytes = flatten(code);
    return [unsigned(bytes.length), bytes];
  };
  const section = (id: number, items: readonly Code[]): Code => [id, sized(vector(items))];
  const types = functions.map(({ parameters, result }) => [0x60, vector(parameters), 1, result]);
  const bodies = functions.map(({ locals, body }) => [vector(locals.map((type) => [1, type])), body, END]);
  return flatten([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, types),
    section(2, [
      [name('host'), name('memory'), 2, 0, 1],
      [name('host'), name('table'), 1, 0x70, 0, 1],
    ]),
    section(3, [...functions.keys()]),
    section(7, [[name('main'), 0, functions.length - 1]]),
    section(10, bodies.map(sized)),
  ]);
}

function vector(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

export function flatten(code: Code): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(256);
  let length = 0;
  const append = (parts: readonly Code[]): void => {
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (typeof part === 'number') {
        if (length === bytes.length) bytes = grown(bytes, length + 1);
        bytes[length++] = part;
      } else if (part instanceof Uint8Array) {
        bytes = grown(bytes, length + part.length);
        bytes.set(part, length);
        length += part.length;
      } else {
        append(part);
      }
    }
  };
  append([code]);
  return bytes.subarray(0, length);
}

/** LEB128. */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number | bigint): Code {
  const low = typeof value === 'number' ? value & 0x7f : Number(value & 0x7fn);
  if (value >= -64 && value < 64) return low;
  return [low | 0x80, signed(typeof value === 'number' ? Math.floor(value / 0x80) : value >> 7n)];
}
