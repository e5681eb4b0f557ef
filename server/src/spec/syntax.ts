import { InputError } from '../base/problem';

const MAX_LENGTH = 8192;
const MAX_DEPTH = 4;

/** A SPEC as written, `name` or `name(key=value, ...)`. A plain value is a node with no arguments. */
export interface SpecNode {
  readonly word: string;
  readonly args: readonly { readonly key: string; readonly value: SpecNode }[];
}

export function readSpec(text: string): SpecNode {
  if (text.length > MAX_LENGTH) throw new InputError(`a SPEC may be at most ${MAX_LENGTH} characters long`);
  const reader = new Reader(text);
  const node = reader.node(1);
  if (reader.peek() !== '') reader.fail('the end');
  return node;
}

export function writeSpec({ word, args }: SpecNode): string {
  const name = /^[^\s,()='"#]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  if (args.length === 0) return name;
  return `${name}(${args.map(({ key, value }) => `${key}=${writeSpec(value)}`).join(',')})`;
}

/** The user's text, short enough for a message. */
export function excerpt(text: string): string {
  return `'${text.length > 60 ? `${text.slice(0, 60)}…` : text}'`;
}

class Reader {
  private at = 0;

  constructor(private readonly text: string) {}

  node(depth: number): SpecNode {
    const word = this.word(depth === 1 ? 'a name' : 'a value');
    const args: SpecNode['args'][number][] = [];
    if (!this.take('(')) return { word, args };
    if (depth > MAX_DEPTH) throw new InputError(`a SPEC may be nested at most ${MAX_DEPTH} deep`);
    while (!this.take(')')) {
      const key = this.word("key=value or ')'").toLowerCase();
      if (!this.take('=')) this.fail(`'=' and a value after ${excerpt(key)}`);
      const value = this.node(depth + 1);
      args.push({ key, value });
      if (this.take(',') || this.peek() === ')') continue;
      // A value may hold spaces, so without its comma it has swallowed the next key.
      const swallowed = this.peek() === '=' && /\s(\w+)$/.exec(value.word);
      if (swallowed) this.refuse(`a comma is missing before '${swallowed[1]}'`);
      this.fail("',' or ')'");
    }
    return { word, args };
  }

  peek(): string {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    return this.text.charAt(this.at);
  }

  fail(expected: string): never {
    const found = this.peek() === '' ? 'the end' : excerpt(this.text.slice(this.at));
    return this.refuse(`expected ${expected}, but found ${found}`);
  }

  private refuse(fault: string): never {
    const wide = /[（），＝]/.exec(this.text)?.[0];
    const what = wide ? `write the full-width '${wide}' as '${wide.normalize('NFKC')}'` : fault;
    throw new InputError(`in ${excerpt(this.text)}: ${what}`);
  }

  private take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  /** A quote inside quotes is doubled. A backslash is an ordinary character, for Windows paths. */
  private word(expected: string): string {
    const quote = this.peek();
    const quoted = quote === '"' || quote === "'";
    const pattern = quoted ? new RegExp(`(?:${quote}[^${quote}]*${quote})+`, 'y') : /[^,()=]+/y;
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0] ?? this.fail(quoted ? `a closing ${quote}` : expected);
    this.at += match.length;
    return quoted ? match.slice(1, -1).replaceAll(quote + quote, quote) : match.trim();
  }
}
