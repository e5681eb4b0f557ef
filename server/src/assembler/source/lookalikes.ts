import { Mistake } from '../mistake';
import type { Site } from './line';

/** Spaces of other widths, invisible marks, and the end-of-file mark of old editors. */
// eslint-disable-next-line no-control-regex
const ODD_SPACE = /[\s\u001a\u0085\u00ad\u200b-\u200f\u202a-\u202e\u2060]/;

const LOOKALIKES: readonly (readonly [characters: string, ascii: string, name: string])[] = [
  ['“”„‟″«»', '"', 'a curly quote'],
  ['‘’‚‛′´', "'", 'a curly quote'],
  ['−', '-', 'a Unicode minus sign'],
  ['‐‑‒–—―﹣', '-', 'a dash'],
  ['、', ',', 'an ideographic comma'],
  ['。', '.', 'an ideographic full stop'],
  ['×', 'x', 'a multiplication sign'],
  ['∗', '*', 'an asterisk operator'],
];
const FULL_WIDTH = { first: 0xff01, last: 0xff5e, offset: 0xfee0 };

/** What a character from a word processor or an input method stands for, if it is one of those. */
export function lookalike(character: string): { ascii: string; name?: string } | undefined {
  if (ODD_SPACE.test(character)) return { ascii: ' ' };
  const code = character.charCodeAt(0);
  if (code >= FULL_WIDTH.first && code <= FULL_WIDTH.last) {
    return { ascii: String.fromCharCode(code - FULL_WIDTH.offset), name: 'a full-width character' };
  }
  const row = LOOKALIKES.find(([characters]) => characters.includes(character));
  return row && { ascii: row[1], name: row[2] };
}

/** Names the character at `index`, and offers `mended` in place of the site. */
export function lookalikeMistake(site: Site, index: number, mended: string): Mistake {
  const character = site.line.text[index];
  const { ascii, name } = lookalike(character)!;
  const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return new Mistake(`${character} (U+${code}) is ${name}; write ${ascii} instead`, site, {
    replacements: [mended],
  });
}
