import fc from 'fast-check';
import { test } from 'vitest';
import { Timeline } from '../../server/src/analysis/timeline/timeline';
import { InputError } from '../../server/src/base/problem';
import { withConditions } from '../../server/src/analysis/expressions/conditions';
import { evaluate } from '../../server/src/analysis/expressions/evaluate';
import { Names } from '../../server/src/analysis/expressions/names';
import { BINARY, UNARY } from '../../server/src/analysis/expressions/operators';
import { Labels } from '../../server/src/program/labels';
import { STORES } from '../dap/programs';
import { fuzz } from '../support/fuzz';
import { jobOf } from '../support/run';

const NAME = fc.constantFrom(
  ...'t0 sp $pc zero fa0 fa0.bits ft1.single cell array loop word dword float string PHT BTB RAS GHR'.split(
    ' ',
  ),
  ...'mstatus satp cycle mispredicts constructor __proto__ toString $ .'.split(' '),
);
const LITERAL = fc.oneof(
  fc.bigInt({ min: -(2n ** 64n), max: 2n ** 65n }).map(String),
  fc.constantFrom('0', '1', '64', '0xffffffff', '0x7fffffffffffffff', '1.5', '1e999', '"text"', "'a'", "''"),
);
const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 5 },
    NAME,
    LITERAL,
    fc
      .tuple(tie('expression'), fc.constantFrom(...Object.keys(BINARY)), tie('expression'))
      .map((parts) => `(${parts.join(' ')})`),
    fc.tuple(fc.constantFrom('*', ...Object.keys(UNARY)), tie('expression')).map((parts) => parts.join('')),
    fc.tuple(NAME, tie('expression')).map(([name, index]) => `${name}[${index}]`),
  ),
}));
const PIECE = fc.oneof(
  NAME,
  LITERAL,
  fc.constantFrom(...'()[]{}*-=!<>"\' '),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const TEXT = fc.oneof(
  { weight: 5, arbitrary: expression },
  { weight: 3, arbitrary: fc.array(PIECE).map((pieces) => pieces.join('')) },
  { weight: 1, arbitrary: fc.tuple(PIECE, fc.nat(3000)).map(([piece, times]) => `${piece.repeat(times)}1`) },
);

function orRefused(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test.each(['rv32g', 'rv64g'])(
  'any expression gives a value or an error for the user on %s',
  async (march) => {
    const job = jobOf(STORES, { march, predictor: 'gshare' });
    const timeline = new Timeline(job);
    const names = new Names(timeline.simulation, new Labels(job.program));
    timeline.advance(12);
    await fuzz(fc.tuple(TEXT, expression), ([text, value]) => {
      orRefused(() => evaluate(text, names).read());
      orRefused(() => evaluate(text, names).show?.(true));
      orRefused(() => timeline.aside(() => evaluate(text, names).write?.(evaluate(value, names).read())));
      orRefused(() => withConditions({}, { logMessage: `{${text}}`, condition: text }, names).log?.({}));
      orRefused(() => withConditions({}, { hitCondition: text }, names).counts?.(1));
    });
  },
);
