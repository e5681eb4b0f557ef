import { expect, test } from 'vitest';
import { problemsOf, programOf, type Setup, wordsOf } from './support';

const words = (text: string, setup?: Setup) =>
  wordsOf(programOf(`.data\n${text}`, { path: 'main.S', dialect: 'gnu', ...setup }));

test.each([
  ['objects', '#define A 1\n#define B (A + 1)\n#undef A\n#define A 5\n.word B', [6]],
  ['functions', '#define SUM(a, b) a + b\n.word SUM(SUM(1, 2), (4))', [7]],
  ['arguments over several lines', '#define PAIR(a, b) .word a; \\\n .word b\nPAIR(1,\n2)', [1, 2]],
  ['pasting', '#define JOIN(a, b) a ## b\n#define x1 9\n.word JOIN(1, 2), JOIN(x, 1)', [12, 9]],
  ['quoting', '#define TEXT(a) .ascii #a\nTEXT(a  bc)', [0x63622061]],
  [
    'variable arguments',
    '#define LIST(a, ...) .word a, ## __VA_ARGS__\nLIST(1)\nLIST(2, 3, 4)',
    [1, 2, 3, 4],
  ],
  ['a name inside its own definition', 'x = 2\n#define x x + 1\n.word x', [3]],
  [
    'conditions',
    '#if 1 + 2 << 3 == 17\n.word 1\n#elif defined(__riscv) && !defined NO\n.word 2\n#else\n.word 3\n#endif',
    [2],
  ],
  ['skipped arms', '#ifdef NO\n#if 1 / 0\n#error no\n#endif\n#else\n.word 4\n#endif', [4]],
  ["the target's macros", '.word __riscv_xlen, __LINE__', [32, 2]],
  ['comments that look like directives', '# if it is zero, stop\n# define the array\n.word 1 // one', [1]],
  [
    "Linux's call numbers",
    '#include <asm/unistd.h>\n#include <sys/syscall.h>\n.word __NR_write, SYS_exit',
    [64, 93],
  ],
])('%s', (_name, text, expected) => {
  expect(words(text)).toEqual(expected);
});

test('includes a header once if it says so, and prefers a real one to a built-in one', () => {
  const beside = { 'a.h': '#pragma once\n.word N', 'inc/asm/unistd.h': '#define __NR_exit 1' };
  const text = '#include "a.h"\n#include "a.h"\n#include <asm/unistd.h>\n.word __NR_exit';
  expect(words(text, { beside, includeFolders: ['inc'], defines: { N: '7' } })).toEqual([7, 1]);
});

test('runs on a .s file only if the file needs it', () => {
  expect(words('#define N 2\n.word N', { path: 'main.s' })).toEqual([2]);
  expect(words('#define N 2\nN = 3\n.word N', { path: 'main.s' })).toEqual([3]);
});

test('an error points at the use and the definition', () => {
  expect(
    problemsOf('#define BUMP(r) addi r, r, 5000\n  BUMP(a0)\n#if 1\n#error too old', {
      path: 'main.S',
      dialect: 'gnu',
    }),
  ).toEqual([
    expect.stringMatching(/^main.S:2:3: error: '5000' is out of range/),
    "main.S:1:9: note: in macro 'BUMP'",
    "main.S:3:1: error: this '#if' has no matching '#endif'",
    'main.S:4:1: error: #error too old',
  ]);
});
