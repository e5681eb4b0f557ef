import { expect, test } from 'vitest';
import { KanataWriter } from '../../server/src/formats/kanata';

const instruction = (label: string, fetch: number, last: number, squashed = false) => ({
  label,
  details: [],
  stages: [{ name: 'IF', first: fetch }],
  stalls: [],
  last,
  squashed,
});

test('commands come out in the order of their cycles', () => {
  let log = '';
  const writer = new KanataWriter((text) => (log += text));
  writer.add({
    ...instruction('lw\ta0,\n0(sp)', 7, 10),
    details: ['one', 'two'],
    stages: [
      { name: 'IF', first: 7 },
      { name: 'ID', first: 8 },
    ],
    stalls: [{ first: 8, last: 8 }],
  });
  writer.add(instruction('nop', 8, 8, true));
  writer.end();
  expect(log.replaceAll('\t', '|').split('\n')).toEqual([
    'Kanata|0004',
    ...['C=|7', 'I|0|0|0', 'L|0|0|lw a0, 0(sp)', 'L|0|1|one\\ntwo', 'S|0|0|IF'],
    ...['C|1', 'E|0|0|IF', 'S|0|0|ID', 'S|0|1|stall', 'I|1|1|0', 'L|1|0|nop', 'S|1|0|IF'],
    ...['C|1', 'E|0|1|stall', 'E|1|0|IF', 'R|1|1|1'],
    ...['C|2', 'E|0|0|ID', 'R|0|0|0'],
    '',
  ]);
});

test('an instruction is written as soon as a later one shows that its cycles are complete', () => {
  let log = '';
  const writer = new KanataWriter((text) => (log += text));
  writer.add(instruction('first', 1, 1));
  writer.add(instruction('second', 3, 3));
  expect(log).toContain('R\t0\t0\t0\n');
  expect(log).not.toContain('second');
});
