import type { Caller } from '../caller';
import { fault, Halt } from '../halt';
import type { FloatWidth } from '../numbers/bits';
import { parseReal } from '../numbers/parse';
import { readable } from '../system/bytes';
import { type Call, call } from './call';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** RARS reads a whole line for each of these calls. */
export const RARS_INPUT_CALLS: readonly Call[] = [
  reading(5, 'ReadInt', 'an integer', 'a0', (_, line) => javaInteger(line.trim())),
  reading(6, 'ReadFloat', 'a float', 'fa0', (c, line) => storeReal(c, line, 32)),
  reading(7, 'ReadDouble', 'a double', 'fa0', (c, line) => storeReal(c, line, 64)),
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

/** `accept` gives the value for a0, true if it has stored the value itself, or undefined for bad input. */
function reading(
  number: number,
  name: string,
  what: string,
  register: string,
  accept: (caller: Caller, line: string) => number | true | undefined,
): Call {
  const run: Call['run'] = (c) => {
    const line = readLine(c);
    const value =
      accept(c, line) ??
      fault(
        `${name} needs ${what} on a line of its own, but read ${JSON.stringify(readable(line.slice(0, 40)))}`,
      );
    return value === true ? undefined : value;
  };
  return call(number, name, `Reads a line that holds ${what}, into ${register}.`, run, { reads: what });
}

function storeReal(c: Caller, line: string, width: FloatWidth): true | undefined {
  const value = javaReal(line, width);
  if (value === undefined) return undefined;
  c.setFa0(value, width);
  return true;
}

/** An empty line is the Enter key. */
function readCharacter(c: Caller): number {
  return `${readable(readLine(c))}\n`.charCodeAt(0);
}
