import { extname } from 'node:path';
/* eslint-disable @typescript-eslint/no-require-imports -- most runs never need the two parsers */
import type { AnyNode, Node, Options, parse } from 'acorn';
import { full } from 'acorn-walk';
import type * as Sucrase from 'sucrase';

/** Reading a context's globals is slow, so those that hot code uses become local variables. */
const HOT_GLOBALS = 'Math, Number, Boolean, BigInt, Array, Object';
const PARSING: Options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true, preserveParens: true };
const ARRAYS = /^((Big)?(Int|Uint|Float)\d+(Clamped)?)?Array$/;
const TICK = 'if (--$hunchTicks < 0) $hunchTicks = $hunchMeter.poll();';
/** Stands on both sides of what is put into the user's code. */
const MARK = '/*hunch*/';

/** Run in a module's context, this keeps a function's text the user's own, so that it can be evaluated elsewhere. */
export const HIDE_METERING = `Function.prototype.toString = ((whole) => function toString() {
  return whole.call(this).split('${MARK}').filter((_, i) => i % 2 === 0).join('');
})(Function.prototype.toString)`;

/** A user's module as a function of `exports`, `require`, `module` and a `MemoryMeter`, one line further down. */
export function compileModule(path: string, text: string): string {
  const { transform } = require('sucrase') as typeof Sucrase;
  const transforms: Sucrase.Transform[] = /\.[cm]?ts$/i.test(path) ? ['typescript', 'imports'] : ['imports'];
  const body =
    extname(path) === '.json'
      ? `module.exports = ${text}`
      : metered(transform(text.replace(/^#!/, '//'), { transforms, disableESTransforms: true }).code);
  const start = `((${HOT_GLOBALS}, $hunchTicks = 0) => function (exports, require, module, $hunchMeter) {`;
  return `${start}\n${body}\n})(${HOT_GLOBALS})`;
}

/**
 * One call can fill the machine's memory long before it times out, and nothing outside can interrupt it and
 * carry on. So each function, loop and new array reports to the meter.
 */
function metered(code: string): string {
  const openings: string[] = [];
  const closings: string[] = [];
  // Inner nodes are visited first.
  const wrap = (start: number, open: string, end = start, close = ''): void => {
    openings[start] = MARK + open + MARK + (openings[start] ?? '');
    if (close) closings[end] = (closings[end] ?? '') + MARK + close + MARK;
  };
  let lastGrowth = -1;
  const visit = (node: AnyNode): void => {
    const { type, start, end, body, expression } = node as Node & { body: Node; expression?: boolean };
    if (mayGrow(node)) lastGrowth = end;
    // A tick would double the time of a loop that only adds up weights.
    if (node.type === 'ForStatement' && node.test && lastGrowth <= start) return;
    if (/^(For|While|DoWhile)|Function/.test(type)) {
      if (body.type === 'BlockStatement') wrap(body.start + 1, TICK);
      else wrap(body.start, `{${TICK}${expression ? 'return ' : ''}`, body.end, '}');
    } else if (node.type === 'NewExpression' && ARRAYS.test(code.slice(node.callee.start, node.callee.end))) {
      wrap(start, ' $hunchMeter.made(', end, ')');
    }
  };
  try {
    full((require('acorn') as { parse: typeof parse }).parse(code, PARSING), visit);
  } catch {
    // What is a syntax error is for V8 to say.
    return code;
  }
  return `${code} `.replace(/[^]/g, (char, at: number) => (closings[at] ?? '') + (openings[at] ?? '') + char);
}

function mayGrow(node: AnyNode): boolean {
  if (node.type === 'AssignmentExpression')
    return ['=', '??=', '||='].includes(node.operator) && node.left.type === 'MemberExpression';
  return /^(Call|New|Object|Array|Class|Yield)|Function|Template/.test(node.type);
}
