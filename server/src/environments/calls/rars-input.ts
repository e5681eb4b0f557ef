import type { Caller, Service } from '../caller';
import { fault, Halt } from '../halt';
import type { FloatWidth } from '../numbers/bits';
import { parseReal } from '../numbers/parse';
import { readable } from '../system/bytes';
import { type Call, call } from './call';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** RARS reads a whole line for each of these calls. */
export const RARS_INPUT_CALLS: readonly Call[] = [
  reading(5, 'ReadInt', 'an integer'),
  reading(6, 'ReadFloat', 'a float', 32),
  reading(7, 'ReadDouble', 'a double', 64),
  call(
    8,
    'ReadString',
    'Reads a line into the buffer at a0, of a1 bytes, with its newline if that fits.',
    (c) => storeLine(c, c.pointer(), c.int(), readLine(c)),
    { reads: 'a string' },
  ),
  call(12, 'ReadChar', 'Reads a line and returns its first character in a0.', readCharacter, {
    reads: 'a character',
  }),
];

/** Without its ending. These calls cannot report the end of the input, so that stops the run. */
export function readLine({ files }: Caller): string {
  const isFirst = files.stdin.position === 0;
  const line = files.stdin.readLine();
  if (line === '') throw new Halt('input ended');
  // RARS's input is typed, so a byte-order mark is only the doing of the editor that saved it.
  const start = isFirst && line.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  return line.slice(start).replace(/\r?\n$/, '');
}

export function storeLine({ memory }: Caller, buffer: number, size: number, line: string): void {
  if (size > 0) memory.setString(buffer, `${line}\n`.slice(0, size - 1));
}

export function javaInteger(text: string): number | undefined {
  const value = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
  return value === (value | 0) ? value | 0 : undefined;
}

export function javaReal(text: string, width: FloatWidth): number | undefined {
  const number = text.trim().replace(/(?<=[\d.])[fd]$/i, '');
  const parsed = parseReal(number, width);
  return parsed?.length === number.length ? parsed.value : undefined;
}

/** Reads a float of this width, or else an integer. */
function reading(number: number, name: string, what: string, width?: FloatWidth): Call {
  const run: Service = (c) => {
    const line = readLine(c);
    const value = width ? javaReal(line, width) : javaInteger(line.trim());
    if (value !== undefined) return width ? c.setFa0(value, width) : value;
    const found = JSON.stringify(readable(line.slice(0, 40)));
    return fault(`${name} needs ${what} on a line of its own, but read ${found}`);
  };
  const meaning = `Reads a line that holds ${what}, into ${width ? 'fa0' : 'a0'}.`;
  return call(number, name, meaning, run, { reads: what });
}

/** An empty line is the Enter key. */
function readCharacter(c: Caller): number {
  return `${readable(readLine(c))}\n`.charCodeAt(0);
}
