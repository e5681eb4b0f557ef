import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatProblem, InputError } from '../../server/src/base/problem';
import { saveState } from '../../server/src/base/state';
import { nodeModules } from '../../server/src/host/modules';
import { parsePredictor } from '../../server/src/predictors/registry';
import { memoryFiles } from '../support/run';
import { create, mixedRun, predictions, type Step, table } from './support';

const RUN = mixedRun(200);

function load(files: Record<string, string>, timeLimitMs = 60_000) {
  const modules = nodeModules(memoryFiles(files), timeLimitMs);
  const spec = parsePredictor(`custom(path=${Object.keys(files)[0]})`);
  const predictor = spec.create({ shift: 2, modules });
  return { predictor, run: (steps: Step[]) => modules.guard(() => predictions(predictor, steps)) };
}

function failureOf(files: Record<string, string>, timeLimitMs?: number) {
  try {
    return load(files, timeLimitMs).run(RUN);
  } catch (error) {
    if (error instanceof InputError) return formatProblem(error.problem);
    throw error;
  }
}

/** Each is the last-outcome predictor, with its state in another place. */
const STYLES: [string, Record<string, string>][] = [
  [
    'a TypeScript class',
    {
      'p.ts': `import { Predictor } from './hunch-predictor';
        export default class implements Predictor {
          private last: number[] = new Array(1024).fill(0);
          predict(pc: number): boolean { return this.last[(pc >> 2) % 1024] === 1; }
          update(pc: number, taken: boolean): void { this.last[(pc >> 2) % 1024] = +taken; }
        }`,
    },
  ],
  [
    'a named class with #private fields',
    {
      'p.mjs': `export class Mine {
          #last = new Map();
          predict(pc) { return this.#last.get(pc % 4096) ?? false; }
          update(pc, taken) { this.#last.set(pc % 4096, taken); }
        }`,
    },
  ],
  [
    'a CommonJS factory with a closure',
    {
      'p.cjs': `module.exports = ({ shift }) => {
          const last = new Uint8Array(1024);
          let index;
          return { predict: (pc) => last[(index = (pc >> shift) % 1024)], update(pc, taken) { last[index] = taken; } };
        };`,
    },
  ],
  [
    'functions over the variables of an imported module',
    {
      'src/p.js': `import { last } from './state.js';
        export const predict = (pc) => last[pc % 4096] === true;
        export function update(pc, taken) { last[pc % 4096] = taken; }`,
      'src/state.ts': 'export const last: Record<number, boolean> = {};',
    },
  ],
];

describe.each(STYLES)('%s', (_, files) => {
  const expected = predictions(create('bimodal(bits=1)'), RUN);

  test('predicts as the built-in one does', () => {
    expect(load(files).run(RUN)).toBe(expected);
  });

  test('steps back and forth, also past another future', () => {
    const { predictor, run } = load(files);
    const saved = [0, 301, 602].map((at) => {
      const state = saveState(predictor);
      run(RUN.slice(at, at + 301));
      return state;
    });
    for (const i of [1, 2, 0, 2, 1]) {
      run(RUN.map(([pc, taken]) => [pc, !taken]));
      saved[i].restore();
      expect(run(RUN.slice(301 * i))).toBe(expected.slice(301 * i));
    }
  });
});

describe('the example', () => {
  const files = { 'p.ts': readFileSync('examples/custom/my-predictor.ts', 'utf8') };

  test('is gshare, with its storage, table and explanation', () => {
    const { predictor, run } = load(files);
    const builtIn = create('gshare(entries=256,history=6,init=1)');
    expect(run(RUN)).toBe(predictions(builtIn, RUN));
    expect(predictor.storageBits).toBe(builtIn.storageBits);
    const { arithmetic: _, formula: __, ...read } = builtIn.explain(0x1000, 0).reads[0];
    expect(predictor.explain(0x1000, 0).reads).toMatchObject([read]);
    expect(table(predictor, 'PHT').users(read.index!)).toEqual(table(builtIn, 'PHT').users(read.index!));
  });

  test('steps back by its fields', () => {
    const { predictor, run } = load(files);
    run(RUN);
    const saved = saveState(predictor);
    const first = run(RUN);
    saved.restore();
    expect(run(RUN)).toBe(first);
  });
});

test('a module with lookup, train and shift is trained through them', () => {
  const { predictor } = load({
    'p.js': `export default { log: [0, 0, 0], predict: () => true, update() {},
      lookup(slot) { this.log[0] = slot; return false; },
      train(slot, taken) { this.log[1] += slot + taken; },
      shift(pc) { this.log[2] = pc; } };`,
  });
  expect(predictor.lookup(5, 0x40, 0)).toBe(false);
  predictor.shift(0x40, true, 0);
  predictor.train(5, true);
  const saved = saveState(predictor);
  predictor.train(5, true);
  saved.restore();
  expect([0, 1, 2].map((index) => table(predictor, 'log').value(index))).toEqual([5, 6, 0x40]);
});

test('a module with only update learns when its branch trains, from any slot', () => {
  const { predictor } = load(STYLES[0][1]);
  predictor.lookup(5, 0x40, 0);
  predictor.lookup(6, 0x44, 0);
  expect(predictor.predict(0x40, 0)).toBe(false);
  predictor.train(5, true);
  expect([0x40, 0x44].map((pc) => predictor.predict(pc, 0))).toEqual([true, false]);
});

test('a module that declares a history but no storage counts 0 alone, and its history in a tournament', () => {
  const modules = nodeModules(
    memoryFiles({ 'p.js': 'export default { predict: () => true, update() {}, historyBits: 5 };' }),
  );
  const specs = ['custom(path=p.js)', 'tournament(first=custom(path=p.js),second=never,entries=4)'];
  expect(specs.map((spec) => parsePredictor(spec).create({ shift: 2, modules }).storageBits)).toEqual([
    0,
    8 + 5,
  ]);
});

test('Math.random gives the same run each time, whatever else is asked', () => {
  const files = { 'p.js': 'export default { predict: () => Math.random() < 0.5, update() {} };' };
  const { predictor, run } = load(files);
  predictor.explain(0, 0);
  expect(run(RUN)).toBe(load(files).run(RUN));
  expect(run(RUN).replaceAll('N', '').length / RUN.length).toBeCloseTo(0.5, 1);
});

describe('an error names the module and the line', () => {
  const withPredict = (body: string) => ({
    'p.ts': `export default {\n  update() {},\n  predict() {\n    ${body}\n  },\n};`,
  });

  test.each([
    ['throw new Error("no");', /^p.ts:4:5: error: the custom predictor p.ts failed in predict\(\): no$/],
    ['throw "no";', /^p.ts:3:3: .*failed in predict\(\): no$/],
    ['return missing;', /^p.ts:4:5: .*missing is not defined/],
    ['return this.predict();', /^p.ts:[34]:.*call stack/],
    ['return;', /^p.ts:3:3: .*must return true or false, not undefined/],
    ['return 2;', /not 2$/],
    ['return 1 +;', /^p.ts:4:5: .*syntax error/],
    ['let a; let a;', /^p.ts:4:5: .*syntax error.*already been declared/],
  ])('%s', (body, message) => {
    expect(failureOf(withPredict(body))).toMatch(message);
  });

  test('of a hang', () => {
    expect(failureOf(withPredict('for (;;);'), 1500)).toMatch(/^p.ts:3:3: .*p.ts was stopped in predict\(\)/);
  });

  test.each([
    ['export const x = 1;', /has no predict\(\)/],
    ['export default { predict: () => true };', /has no update\(\)/],
    ['\nimport "./gone";', /^p.js:2:1: .*while loading: cannot find the module '.\/gone'/],
    ['export default { predict: () => true, update() {}, storageBits: "a" };', /storageBits must be a whole/],
    ['export default { predict: () => true, update() {}, tables: [{}] };', /tables must be a list/],
  ])('%s', (text, message) => {
    expect(failureOf({ 'p.js': text })).toMatch(message);
  });
});

test('without trust, or without the file, nothing loads', () => {
  const spec = parsePredictor('custom(path=p.ts)');
  expect(() => spec.create({ shift: 2 })).toThrow('needs a trusted workspace');
  const modules = nodeModules(memoryFiles({}));
  expect(() => spec.create({ shift: 2, modules })).toThrow('cannot find the custom predictor p.ts');
});

test.each([
  'let n = 0; while (n < 3) n++\nreturn n === 3',
  'let n = 0; do n++; while (n < 3) return n === 3',
  'let n = 0; outer: for (const a of [1, 2]) for (const b in [5, 6]) if (b === "1") continue outer; else n += a\nreturn n === 3',
  'if (false) for (;;); else return true',
  'const make = (a) => (b) => ({ sum: a + b }); return make(1)(2).sum === 3',
  'const f = () => // a comment\n true; return f()',
  'class A { constructor() { return class { b = 3 } } } return new new A()().b === 3',
  'class A { b = 3 } class B extends A { constructor() { super() } } return new B().b === (new A).b',
  'function F() { this.ok = new.target === F } return(new F).ok',
  'function* g() { for (;;) yield new Array(3) } return g().next().value.length === 3',
  'return `${[1, 2].map((x) => `${x}😀`)}` === "1😀,2😀" && new Uint8Array(1).constructor === Uint8Array',
])('metering its memory leaves the meaning of %s', (body) => {
  const { predictor } = load({ 'p.js': `export default { update() {}, predict() { ${body} } }` });
  expect(predictor.predict(0, 0)).toBe(true);
});
