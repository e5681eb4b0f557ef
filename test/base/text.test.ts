import { expect, test } from 'vitest';
import { toCsv } from '../../server/src/base/csv';
import { decodeText } from '../../server/src/base/text';

const TEXT = 'li a0, 1 # café\n';

test.each([
  ['UTF-8', Buffer.from(TEXT), TEXT],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`), TEXT],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), TEXT],
  ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16(), TEXT],
  ['Latin-1', Buffer.from(TEXT, 'latin1'), TEXT],
  ['Latin-1 with no-break spaces', Buffer.from('\xa0\xa0li\xa0a0', 'latin1'), '\xa0\xa0li\xa0a0'],
  ['GBK', Buffer.from('2320d1adbbb70a', 'hex'), '# 循环\n'],
])('%s is read', (_, bytes, text) => {
  expect(decodeText(bytes)).toBe(text);
});

test('CSV keeps text as text and numbers as numbers', () => {
  expect(toCsv([['=1+1', '@x', 'a,"b"', -3, null]])).toBe(`'=1+1,'@x,"a,""b""",-3,\n`);
});
