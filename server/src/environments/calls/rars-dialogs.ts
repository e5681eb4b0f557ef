import { A1 } from '../../isa/registers';
import type { Caller, Result } from '../caller';
import type { FloatWidth } from '../numbers/bits';
import { formatLikeJava } from '../numbers/java-format';
import { type Call, call, printing } from './call';
import { javaInteger, javaReal, readLine, storeLine } from './rars-input';

const enum Status {
  Ok = 0,
  Malformed = -1,
  Empty = -3,
  TooLong = -4,
}

/** A dialog prints its message on a line, and takes its answer from the next line of input. */
export const RARS_DIALOG_CALLS: readonly Call[] = [
  asking(50, 'ConfirmDialog', 'a0 is 0 for yes, 1 for no, else 2', (_, line) =>
    /^\s*[y0]/i.test(line) ? 0 : /^\s*[n1]/i.test(line) ? 1 : 2,
  ),
  asking(51, 'InputDialogInt', 'the integer goes to a0 and a status to a1', (c, line) =>
    checked(c, line, javaInteger(line)),
  ),
  asking(52, 'InputDialogFloat', 'the float goes to fa0 and a status to a1', answerReal(32)),
  asking(53, 'InputDialogDouble', 'the double goes to fa0 and a status to a1', answerReal(64)),
  asking(54, 'InputDialogString', 'the line goes to the a2 bytes at a1, and a status to a1', (c, line) => {
    const [buffer, size] = [c.pointer(), c.int()];
    if (line !== '') storeLine(c, buffer, size, line);
    c.hart.setX(A1, line === '' ? Status.Empty : line.length >= size ? Status.TooLong : Status.Ok);
  }),
  telling(55, 'MessageDialog', '', () => ''),
  telling(56, 'MessageDialogInt', ' and the integer in a1', (c) => String(c.int())),
  telling(58, 'MessageDialogDouble', ' and the double in fa0', (c) => formatLikeJava(c.float(64), 64)),
  telling(59, 'MessageDialogString', ' and the string at a1', (c) => c.string()),
  telling(60, 'MessageDialogFloat', ' and the float in fa1', (c) => {
    c.float(32);
    return formatLikeJava(c.float(32), 32);
  }),
];

function asking(
  number: number,
  name: string,
  outcome: string,
  answer: (c: Caller, line: string) => Result,
): Call {
  const run = (c: Caller): Result => {
    const question = c.string();
    if (c.process.askedAt !== c.hart.instret) c.files.print(`${question}\n`);
    c.process.askedAt = c.hart.instret;
    return answer(c, readLine(c));
  };
  return call(number, name, `Asks the question at a0; ${outcome}.`, run, { reads: 'the answer to a dialog' });
}

function telling(number: number, name: string, more: string, value: (c: Caller) => string): Call {
  return printing(number, name, `Shows the string at a0${more}.`, (c) => `${c.string()}${value(c)}\n`);
}

function answerReal(width: FloatWidth): (c: Caller, line: string) => void {
  return (c, line) => c.setFa0(checked(c, line, javaReal(line, width)), width);
}

function checked(c: Caller, line: string, value: number | undefined): number {
  c.hart.setX(A1, line === '' ? Status.Empty : value === undefined ? Status.Malformed : Status.Ok);
  return value ?? 0;
}
