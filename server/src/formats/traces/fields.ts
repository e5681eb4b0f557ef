import { address } from './batch';

export const LF = 10;
export const CR = 13;

/** What a byte means in a line: a hex digit's value, or one of these. */
export const enum Byte {
  Other = 16,
  Separator,
  Comment,
  LineEnd,
}

export const BYTE_MEANINGS = new Uint8Array(256).map((_, byte) => {
  const character = String.fromCharCode(byte);
  if (/[\da-f]/i.test(character)) return parseInt(character, 16);
  if (byte === LF || byte === CR) return Byte.LineEnd;
  // The high bytes are those of a no-break space and of a byte-order mark.
  if (' \t\f,;"\x1a\xc2\xa0\xef\xbb\xbf'.includes(character)) return Byte.Separator;
  return '#/%'.includes(character) ? Byte.Comment : Byte.Other;
});

/** 1 for a letter or digit that means taken, 0 for not taken, else 2. */
export const OUTCOMES = new Uint8Array(256).map((_, byte) =>
  'tT1'.includes(String.fromCharCode(byte)) ? 1 : 'nN0'.includes(String.fromCharCode(byte)) ? 0 : 2,
);

const OUTCOME_WORDS = new Map([
  ...['taken', 'true'].map((word) => [word, 1] as const),
  ...['nt', 'nottaken', 'not-taken', 'not_taken', 'false'].map((word) => [word, 0] as const),
]);

export const MAX_FIELDS = 16;

/** A field that is not what it should be. */
export class BadField extends Error {
  constructor(
    readonly field: number,
    message: string,
  ) {
    super(message);
  }
}

/** The fields of one line of a text trace, read in place. */
export class Fields {
  count = 0;
  readonly starts = new Int32Array(MAX_FIELDS + 1);
  readonly ends = new Int32Array(MAX_FIELDS + 1);
  /** NaN for a field that is not hex. */
  private readonly addresses = new Float64Array(MAX_FIELDS + 1);
  private bytes: Uint8Array = new Uint8Array(0);

  /** Takes the line at `start`, which must have its ending, and returns where that is. */
  split(bytes: Uint8Array, start: number): number {
    this.bytes = bytes;
    let count = 0;
    let at = start;
    // A semicolon separates fields, unless it starts the line.
    let meaning: number = bytes[at] === 0x3b ? Byte.Comment : BYTE_MEANINGS[bytes[at]];
    for (;;) {
      while (meaning === Byte.Separator) meaning = BYTE_MEANINGS[bytes[++at]];
      if (meaning > Byte.Separator) break;
      const field = Math.min(count++, MAX_FIELDS);
      this.starts[field] = at;
      if (meaning === 0 && (bytes[at + 1] | 0x20) === 0x78) meaning = BYTE_MEANINGS[bytes[(at += 2)]];
      // Most fields are numbers, so each is read as hex on the way.
      const first = at;
      let high = 0;
      let low = 0;
      for (; meaning < Byte.Other; meaning = BYTE_MEANINGS[bytes[++at]]) {
        high = (high << 4) | (low >>> 28);
        low = (low << 4) | meaning;
      }
      this.addresses[field] =
        meaning === Byte.Other || at === first || at - first > 16 ? NaN : address(high, low);
      while (meaning < Byte.Separator) meaning = BYTE_MEANINGS[bytes[++at]];
      this.ends[field] = at;
    }
    while (meaning !== Byte.LineEnd) meaning = BYTE_MEANINGS[bytes[++at]];
    this.count = count;
    return at;
  }

  text(field: number): string {
    const start = this.starts[field];
    return new TextDecoder().decode(this.bytes.subarray(start, Math.min(this.ends[field], start + 40)));
  }

  /** Compares without regard to case. */
  startsWith(field: number, word: string): boolean {
    const start = this.starts[field];
    for (let i = 0; i < word.length; i++)
      if ((this.bytes[start + i] | 0x20) !== (word.charCodeAt(i) | 0x20)) return false;
    return true;
  }

  is(field: number, word: string): boolean {
    return this.ends[field] - this.starts[field] === word.length && this.startsWith(field, word);
  }

  address(field: number): number {
    const value = this.addresses[field];
    return Number.isNaN(value) ? this.reject(field, 'a hex address') : value;
  }

  decimal(field: number): number {
    let value = 0;
    for (let at = this.starts[field]; at < this.ends[field]; at++) {
      const digit = BYTE_MEANINGS[this.bytes[at]];
      if (digit > 9 || value > 1e14) this.reject(field, 'a count');
      value = 10 * value + digit;
    }
    return value;
  }

  outcome(field: number): number {
    const start = this.starts[field];
    const letter = OUTCOMES[this.bytes[start]];
    return letter < 2 && this.ends[field] === start + 1 ? letter : this.outcomeInWords(field);
  }

  private outcomeInWords(field: number): number {
    for (const [word, outcome] of OUTCOME_WORDS) if (this.is(field, word)) return outcome;
    return this.reject(field, 'an outcome (t or n, 1 or 0)');
  }

  reject(field: number, expected: string): never {
    throw new BadField(field, `expected ${expected}, but found ${JSON.stringify(this.text(field))}`);
  }
}
