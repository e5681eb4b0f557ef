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
      args.push({ key, value: this.node(depth + 1) });
      if (!this.take(',') && this.peek() !== ')') this.fail("',' or ')'");
    }
    return { word, args };
  }

  peek(): string {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    return this.text.charAt(this.at);
  }

  fail(expected: string): never {
    const found = this.peek() === '' ? 'the end' : excerpt(this.text.slice(this.at));
    throw new InputError(`in ${excerpt(this.text)}: expected ${expected}, but found ${found}`);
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
