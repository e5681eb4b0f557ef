import { commentStart } from '../options/comment';
import { findKey, type OptionKey } from '../options/keys';
import { FAMILIES } from '../../pipelines/model';
import type { Option } from '../../spec/options';
import type { Definition, Family } from '../../spec/spec';

/** What belongs at the word being typed in a `# hunch:` comment, which begins at column `start`. */
export type OptionContext = { readonly start: number } & (
  | { readonly expects: 'key'; /** If the word is one. */ readonly key?: OptionKey }
  | { readonly expects: 'value'; readonly key?: OptionKey }
  | { readonly expects: 'option'; readonly of?: Definition }
  | { readonly expects: 'setting'; readonly option?: Option }
);

/** Undefined outside such a comment. */
export function optionContext(line: string, column: number): OptionContext | undefined {
  const from = commentStart(line);
  if (from === undefined || column < from) return undefined;
  const start = column - (/[^\s=(),]*$/.exec(line.slice(from, column))?.[0].length ?? 0);
  // The SPECs whose parentheses are open, the key that awaits its value, and the word before.
  const open: (Definition | undefined)[] = [];
  let [key, word] = ['', ''];
  let named: Definition | undefined;
  const optionOf = (): Option | undefined => new Map(Object.entries(open.at(-1)?.options ?? {})).get(key);
  for (const token of line
    .slice(from, start)
    .toLowerCase()
    .match(/[=(),]|[^\s=(),]+/g) ?? []) {
    if (token.startsWith('#') || token.startsWith('//')) return undefined;
    const family = open.length > 0 ? optionOf()?.family?.() : familyOf(findKey(key));
    if (token === '(') open.push(named);
    if (token === ')') open.pop();
    named = family?.definitions.find(({ name }) => name === token);
    key = token === '=' ? word : '';
    word = token;
  }
  if (open.length > 0)
    return key
      ? { start, expects: 'setting', option: optionOf() }
      : { start, expects: 'option', of: open.at(-1) };
  return { start, expects: key ? 'value' : 'key', key: findKey(key || line.slice(start, column)) };
}

/** Undefined for a key that takes no SPEC. */
export function familyOf(key: OptionKey | undefined): Family | undefined {
  const families: Partial<Record<OptionKey, Family>> = FAMILIES;
  return key && families[key];
}
