import type { Lexer } from './lexer';

const ESCAPES: Readonly<Record<string, number>> = { b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const PIECES = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]+)|u([\da-fA-F]{4})|(.))|[^\\]+/gsu;
/** The source of a pattern for a string, closed or not. The bound keeps the matcher's stack from overflowing. */
export const STRING_PATTERN = String.raw`"[^"\\]*(?:\\.[^"\\]*){0,1000000}"?`;

const utf8 = new TextEncoder();

/** The bytes that the text between a string's quotes stands for. */
export function unescape(text: string): Uint8Array {
  if (!text.includes('\\')) return utf8.encode(text);
  const bytes = new Uint8Array(3 * text.length);
  let length = 0;
  for (const [plain, octal, hex, unicode, letter] of text.matchAll(PIECES)) {
    if (octal) bytes[length++] = parseInt(octal, 8);
    else if (hex) bytes[length++] = parseInt(hex.slice(-2), 16);
    else if (letter in ESCAPES) bytes[length++] = ESCAPES[letter];
    else {
      const characters = unicode ? String.fromCharCode(parseInt(unicode, 16)) : (letter ?? plain);
      length += utf8.encodeInto(characters, bytes.subarray(length)).written;
    }
  }
  return bytes.subarray(0, length);
}

/** Ripes knows `\n` and leaves other backslashes as they are. */
export function unescapeNewlines(text: string): Uint8Array {
  return utf8.encode(text.replaceAll('\\n', '\n').replaceAll('\\"', '"'));
}

/** The value of a constant such as `'a'` or `'\n`. */
export function characterCode(token: string): number {
  const escaped = token[1] === '\\';
  const body = token.length > (escaped ? 3 : 2) && token.endsWith("'") ? token.slice(1, -1) : token.slice(1);
  const bytes = unescape(body);
  return bytes.length > 1
    ? new TextDecoder().decode(bytes).codePointAt(0)!
    : (bytes[0] ?? token.charCodeAt(1));
}

/** Takes a string, and returns the text between its quotes as written. */
export function takeString(lexer: Lexer): string {
  if (!lexer.is('string')) throw lexer.expected('a string in double quotes');
  return lexer.take().slice(1, -1);
}

/** Takes a string that is meant as text, such as a message. */
export function takeText(lexer: Lexer): string {
  return new TextDecoder().decode(unescape(takeString(lexer)));
}
