import { describe, expect, test } from 'vitest';
import { decodeText } from '../../server/src/base/text';
import { assembled, problemsOf, programOf } from './support';

/** The text that the only problem points at, and its message. */
function only(text: string) {
  const { problems } = assembled(text, { dialect: 'gnu', library: new Set(['printf', 'sin']) });
  expect(problems).toHaveLength(1);
  const [{ span, message, replacements }] = problems;
  const line = text.split('\n')[span!.line - 1];
  const [before, after] = [line.slice(0, span!.column - 1), line.slice(span!.endColumn - 1)];
  return {
    at: line.slice(before.length, span!.endColumn - 1),
    message,
    fixed: replacements && before + replacements[0] + after,
  };
}

test.each([
  ['adii a0, a0, 1', 'adii', "unknown instruction 'adii'; did you mean 'addi'?"],
  ['.wrod 1', '.wrod', "unknown directive '.wrod'; did you mean '.word'?"],
  ['counter .word 1', 'counter', "did you mean 'counter:'?"],
  ['add a0, a1', 'add a0, a1', "too few operands; write 'add rd, rs1, rs2' or 'add rd, rs, imm'"],
  ['ret a0', 'a0', 'too many operands'],
  ['mv a0, 5', '5', "expected an integer register, found '5'"],
  ['addi a0, a0, a1', 'a1', "expected a number, found 'a1'"],
  ['fadd.s a0, fa1, fa2', 'a0', 'expected a floating-point register'],
  ['li t7, 1', 't7', "'t7' is not a register"],
  ['li $v0, 1', '$v0', "'$v0' is a MIPS register"],
  ['lw a0, 4(sp', 'p', "expected ')'"],
  ['lw a0, sp', 'sp', "'sp' is a register"],
  ['addi a0, a0, 2048', '2048', 'between -2048 and 2047; put it in a register with li first'],
  ['lw a0, 4096(sp)', '4096', 'between -2048 and 2047'],
  ['lui a0, 0x10010004', '0x10010004', 'use li'],
  ['loop: j lopo', 'lopo', "'lopo' is not defined; did you mean 'loop'?"],
  ['call prinft', 'prinft', "did you mean 'printf'?"],
  ['j 1f', '1f', "there is no label '1:' after this"],
  ['j far\n.zero 0x100000\nfar:', 'far', 'a jump reaches 1 MiB; use call or tail'],
  ['csrr a0, mstatsu', 'mstatsu', "did you mean 'mstatus'?"],
  ['li a0, 089', '089', 'makes it octal'],
  ['li a0, 1/0', '1/0', 'division by zero'],
  ['.string "open', '"open', 'no closing quote'],
  ['nop /* open', '/*', "no closing '*/'"],
  ['nop ; wait here', ';', "a comment starts with '#'"],
  ['nop ; add one, then stop', ';', "a comment starts with '#'"],
  ['nop ; adii a0, a0, 1', 'adii', "did you mean 'addi'?"],
  ['.macro m\nnop', '.macro', 'no matching .endm'],
  ['.include "gone.s"', '"gone.s"', "cannot find the file 'gone.s'"],
  ['.byte 256', '256', 'does not fit in 8 bits'],
  ['.data\nnop', 'nop', 'put .text before it'],
])('%j is reported at %j', (text, at, message) => {
  expect(only(text)).toMatchObject({ at, message: expect.stringContaining(message) });
});

test('a C function is not suggested for a label that it merely resembles', () => {
  expect(only('call main').message).toBe("'main' is not defined");
});

test('all errors come at once, in the order of the text, and each once', () => {
  expect(
    problemsOf('j gone\nx: nop\nx: nop\n.rept 3\nli a0\n.endr').map((line) => line.split(': ', 2).join(' ')),
  ).toEqual(['main.s:1:3 error', 'main.s:3:1 error', 'main.s:2:1 note', 'main.s:5:1 error']);
});

describe('an error in a macro', () => {
  const MACROS = '.macro inner r\n  addi \\r, \\r, 9999\n.endm\n.macro outer r\n  inner \\r\n.endm\n';

  test('points at the use, then at each definition on the way', () => {
    expect(problemsOf('.include "m.inc"\nouter a0', { beside: { 'm.inc': MACROS } })).toEqual([
      expect.stringMatching(/^main.s:2:1: error: '9999' is out of range/),
      "m.inc:2:16: note: in macro 'inner'",
      "m.inc:5:3: note: in macro 'outer'",
    ]);
  });

  test('points at the argument that is at fault, and mends it there', () => {
    expect(only('.macro clear (%r)\nli %r, 0\n.end_macro\nclear (zer0)')).toMatchObject({
      at: 'zer0',
      fixed: 'clear (zero)',
    });
  });
});

test.each([
  ['addi a0, a0, −1', 'U+2212) is a Unicode minus sign', 'addi a0, a0, -1'],
  ['addi a0, a0, –1', 'U+2013) is a dash', 'addi a0, a0, -1'],
  ['mv a0，a1', 'U+FF0C) is a full-width character', 'mv a0,a1'],
  ['loop： nop', 'U+FF1A) is a full-width character', 'loop: nop'],
  ['.string “a # b”', 'U+201C) is a curly quote', '.string "a # b"'],
  ['li a0, ‘a’', 'U+2018) is a curly quote', "li a0, 'a'"],
])('the odd character of %j is named and mended', (text, message, fixed) => {
  expect(only(text)).toMatchObject({ message: expect.stringContaining(message), fixed });
});

describe('a file as people save it', () => {
  const CLEAN = '.data\ns: .string "“a”"\n.text\n_start: la a0, s # note\n  addi a0, a0, 1\n';
  const ascii = (text: string) => text.replace(/[“”]/g, '');
  const sections = (text: string) => programOf(text).sections;

  test.each<[string, (text: string) => Uint8Array]>([
    ['with a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['with CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['with no final newline', (text) => Buffer.from(text.trimEnd())],
    ['with no-break spaces', (text) => Buffer.from(text.replaceAll(' ', '\u00a0'))],
    ['in upper case', (text) => Buffer.from(text.replace(/addi|a0|\.\w+|la/g, (word) => word.toUpperCase()))],
  ])("%s gives the clean file's bytes", (_name, save) => {
    expect(sections(decodeText(save(CLEAN)))).toEqual(sections(CLEAN));
  });

  test.each([
    ['Latin-1', 'caf\xe9'],
    ['GBK', '\xd1\xad\xbb\xb7\x81\x5c'],
  ])("with %s comments gives the clean file's bytes", (_name, comment) => {
    const bytes = Buffer.from(ascii(CLEAN).replace('note', comment), 'latin1');
    expect(sections(decodeText(bytes))).toEqual(sections(ascii(CLEAN)));
  });
});

test.each(['sw t1, value', 'sw t1, 2048'])('%j still needs a base or a spare register', (text) => {
  expect(problemsOf(`${text}\nvalue: .word 0`)[0]).toMatch(/^main.s:1:\d+: error: too few operands/);
});

test('a dollar label is out of reach beyond the next name', () => {
  expect(problemsOf('a: 1$: nop\nb: j 1$')).toEqual([
    "main.s:2:6: error: there is no label '1$:' after this",
  ]);
});
