import { expect, test } from 'vitest';
import { problemsOf, programOf } from './support';

/** Definitions of b1 to b60, each twice the one before. */
const doubling = (define: (name: string, half: string) => string) =>
  Array.from({ length: 60 }, (_, i) => define(`b${i + 1}`, `b${i}`)).join('\n');

test.each([
  ['a macro that uses itself', '.macro m\nm\n.endm\nm', "the macro 'm' is nested more than 200 deep"],
  [
    'a macro that uses itself twice',
    '.macro m n\n.if \\n\nm \\n-1\nm \\n-1\n.endif\n.endm\nm 60',
    'expand to more than',
  ],
  ['an argument that doubles', '.macro m a\nm \\a\\a\n.endm\nm x', '400,000 characters'],
  ['a file that includes itself', '.include "main.s"', "the file 'main.s' is nested more than 200 deep"],
  ['symbols defined by each other', '.equ a, b\n.equ b, a\n.word a', 'is defined in terms of itself'],
  [
    'formulas that double',
    `b0: ${doubling((name, half) => `.eqv ${name}, ${half} + ${half}`)}`,
    '100,000 steps',
  ],
  ['texts that double', doubling((name, half) => `.eqv ${name} ${half} ${half}`), '400,000 characters'],
  ['nested repeats', '.rept 1000\n.rept 1000\n.rept 1000\nnop\n.endr\n.endr\n.endr', '20,000 lines'],
  ['repeats of nothing', '.rept 10000\n.rept 10000\n.endr\n.endr', '20,000 lines'],
  ['a huge .space', '.space 0x7fffffffffff, 1', 'larger than the limit of 268,435,456 bytes'],
  ['a huge list of addresses', '.word x:99999999999\nx:', '10,000 symbols and references'],
  ['deep parentheses', `li a0, ${'('.repeat(50_000)}1`, 'nested more than 500 deep'],
  [
    'a long chain of formulas',
    `${Array.from({ length: 4000 }, (_, i) => `n${i} == n${i + 1}`).join('\n')}\n.word n0`,
    'nested more than 500 deep',
  ],
  ['a long sum of labels', `x: .word ${'x+'.repeat(50_000)}1`, 'nested more than 500 deep'],
  ['a size that depends on itself', 'a: .space b - a + 1\nb:', 'never settles'],
])('%s ends with a located error', (_name, text, message) => {
  const [first] = problemsOf(text, { maxLines: 20_000 });
  expect(first).toMatch(/^main.s:\d+:\d+: error: /);
  expect(first).toContain(message);
});

test('the C preprocessor has the same limits', () => {
  const setup = { path: 'main.S', dialect: 'gnu', maxLines: 20_000 } as const;
  const defines = doubling((name, half) => `#define ${name} ${half} ${half}`);
  expect(problemsOf(`${defines}\nb60`, setup)[0]).toMatch(/^main.S:61:1: error: .* 100,000 steps/);
  expect(problemsOf('#include "main.S"', setup)[0]).toMatch(
    /^main.S:1:10: error: .* nested more than 200 deep/,
  );
});

test('errors stop at a thousand', () => {
  const problems = problemsOf('li\n'.repeat(5000));
  expect(problems).toHaveLength(1001);
  expect(problems.at(-1)).toBe('main.s:1001:1: error: stopped after 1,000 errors');
});

test('a limit names the option that raises it', () => {
  const text = '.rept 200\nnop\n.endr';
  expect(problemsOf(text, { maxLines: 100 })).toEqual([expect.stringContaining('raise max-lines')]);
  expect(problemsOf(text, { maxBytes: 400 })).toEqual([expect.stringContaining('raise max-memory')]);
  expect(programOf(text, { maxLines: 200, maxBytes: 800 }).sections[0].size).toBe(800);
});

test('a string of many megabytes passes through the preprocessor', () => {
  const { sections } = programOf(`.data\n.ascii "${'a'.repeat(20_000_000)}"`, {
    path: 'main.S',
    dialect: 'gnu',
  });
  expect(sections[0].size).toBe(20_000_000);
});
