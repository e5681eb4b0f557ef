import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DIRECTIVES } from '../../server/src/assembler/directives/table';
import { FORMS } from '../../server/src/assembler/instructions/forms';
import { RELOCATIONS } from '../../server/src/assembler/instructions/relocations';
import { DIALECTS } from '../../server/src/program/program';
import { hasErrors } from '../../server/src/base/problem';
import { decodeText, splitLines } from '../../server/src/base/text';
import { assemble } from '../../server/src/assembler/assemble';
import { writeElf } from '../../server/src/formats/elf/write';
import { SAMPLES } from '../assembler/samples';
import { assembled, bytesOf, programOf, type Setup } from '../assembler/support';
import { damaged, fuzz } from '../support/fuzz';

const COURSE_SAMPLES = [
  '.eqv N 3\n.macro show (%r)\nl: mv a0, %r\nli a7, 1\necall\nb l\n.end_macro\n.data 0x10010000\nv: .word 0:N\n1 -2\n.text\nshow (t0)',
  '.import other.s\n#define N 4\n.globl main\nmain: lw a1, N, sp\nli a0 17\necall\nbeq x0 x0 -4\ns: .asciiz "a\\n"',
  '#pragma qtrvsim show memory\n.org 0x400 ; data\nv: .word 1\n.org 0x200\nla a0, v\nebreak',
  '#include "other.s"\n#define F(a, ...) a ## 1: .ascii #a; .word __VA_ARGS__\n#if defined(F) && 1 ? 2 : 0\nF(x,\n1, 2)\n#else\n#endif',
  '.file 1 "a.c"\nf(int):\n.loc 1 2 3\n.option pic\nla a0, v\ncall puts\ntail f(int)\nv:\n.word 1',
];
const samples = [...Object.values(SAMPLES), ...COURSE_SAMPLES];

const among = <T>(items: Iterable<T>) => fc.noBias(fc.constantFrom(...items));
const EDGES =
  '0 1 -1 2 3 8 31 64 2047 -2048 4096 0xfffff 0x7fffffff 0x80000000 0xffffffff 0x7fffffffffffffff -0x8000000000000000';
const WORDS = `a0 sp zero x8 fa0 (sp) 4(a0) x y x+4 y-x . 1f 1b 08 1.5 1e999 nan rne iorw mstatus constructor __proto__ push pop arch +c
  "s" "other.s" "main.s" "aw" "\\ 'a' ' \\x \\() \\@ %x x=1 x:req @function .text .bss .debug_info ( ) < > : ; # /* */ “ ” − ， \u00a0 😀`;
const operand = fc.oneof(
  among(EDGES.split(' ')),
  among(WORDS.split(/[ \n]+/)),
  among(RELOCATIONS.map(({ name }) => `${name}(x)`)),
);
const head = fc.oneof(
  among(DIRECTIVES.map(({ name }) => name)),
  among(FORMS.keys()),
  among([
    'x',
    'x =',
    'y ==',
    '. =',
    'li a0,',
    '.word',
    '.endm',
    '.endr',
    '.endif',
    '#define x',
    '#define y(x)',
    '#if',
    '#endif',
    '#include',
  ]),
);
const statement = fc
  .tuple(
    among(['', '', '', 'x: ', 'y: ', '1: ']),
    head,
    fc.array(operand, { maxLength: 4 }),
    among([', ', ', ', ' ', '']),
  )
  .map(([label, name, operands, separator]) => `${label}${name} ${operands.join(separator)}`);
const sampleLine = among(samples.flatMap((sample) => sample.split(/[\n;]/)));

/** A good sample with a few of its words replaced. */
const reworded = fc
  .tuple(among(samples), fc.array(fc.tuple(fc.noBias(fc.nat()), operand), { minLength: 1, maxLength: 3 }))
  .map(([sample, edits]) => {
    const pieces = sample.split(/([\s,;]+)/);
    for (const [at, word] of edits) pieces[2 * (at % Math.ceil(pieces.length / 2))] = word;
    return pieces.join('');
  });

const source = fc.oneof(
  fc.array(fc.oneof(statement, sampleLine), { maxLength: 12 }).map((lines) => lines.join('\n')),
  reworded,
  damaged(...samples.map((sample) => Buffer.from(sample))).map(decodeText),
);
const setup = fc.record(
  { dialect: among(DIALECTS), march: among(['rv32i', 'rv64gc']), path: fc.constant('main.S') },
  { requiredKeys: [] },
);
const SURROUNDINGS: Setup = {
  beside: { 'other.s': 'nop' },
  library: new Set(['puts']),
  maxLines: 20_000,
  maxBytes: 1 << 20,
};

/** An expression with every parenthesis written, and its value in 64-bit arithmetic. */
interface Term {
  text: string;
  value: bigint;
}

const OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};
const [EARLY, LATE, LABEL] = [5n, -9n, 0x20008n];
const term = (text: string, value: bigint): Term => ({ text: `(${text})`, value: BigInt.asIntN(64, value) });
const { expression } = fc.letrec<{ expression: Term }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 6 },
    fc.oneof(
      fc.bigInt(0n, 2n ** 64n - 1n).map((value) => term(`0x${value.toString(16)}`, value)),
      among([term('early', EARLY), term('late', LATE), term('label', LABEL)]),
    ),
    tie('expression').map(({ text, value }) => term(`~${text}`, ~value)),
    fc
      .tuple(tie('expression'), fc.bigInt(1n, 63n))
      .chain(([{ text, value }, n]) =>
        among([
          term(`${text} / ${n}`, value / n),
          term(`${text} % ${n}`, value % n),
          term(`${text} << ${n}`, value << n),
        ]),
      ),
    fc
      .tuple(tie('expression'), among(Object.keys(OPERATIONS)), tie('expression'))
      .map(([a, mark, b]) => term(`${a.text} ${mark} ${b.text}`, OPERATIONS[mark](a.value, b.value))),
  ),
}));

test('any text gives a program or errors that lie within it', () =>
  fuzz(
    fc.tuple(source, setup),
    ([text, options]) => {
      const { program, problems, occurrences } = assembled(text, { ...SURROUNDINGS, ...options });
      const lines = splitLines(text);
      for (const { span } of [...problems, ...occurrences()]) {
        if (!span?.file.startsWith('main')) continue;
        const isWithin =
          span.column >= 1 &&
          span.column < span.endColumn &&
          span.endColumn <= lines[span.line - 1].length + 2;
        if (!isWithin) expect.fail(`${JSON.stringify(span)} is outside its line`);
      }
      for (const { message } of problems)
        if (/undefined|\[object /.test(message.replace(/'.*'/, ''))) expect.fail(message);
      if (!hasErrors(problems)) writeElf(program, assemble);
    },
    1000,
  ));

test('an expression has the same value whenever its symbols come to be known', () =>
  fuzz(expression, ({ text, value }) => {
    const program = programOf(`early = ${EARLY}\n.data\n.dword ${text}\nlabel:\nlate = ${LATE}`, {
      dialect: 'gnu',
      dataBase: 0x20000,
    });
    expect(new BigInt64Array(bytesOf(program, '.data').buffer)[0]).toBe(value);
  }));
