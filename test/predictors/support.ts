import type { DirectionPredictor } from '../../server/src/predictors/predictor';
import { parsePredictor } from '../../server/src/predictors/registry';

export type Step = readonly [pc: number, taken: boolean];

export const create = (spec: string, shift = 2) => parsePredictor(spec).create({ shift });

/** One branch's outcomes, written as "TTN". */
export function steps(outcomes: string, pc = 0x1000): Step[] {
  return [...outcomes].map((outcome) => [pc, outcome === 'T']);
}

/** The predictions, as "TTN", of a predictor that learns each outcome at once. */
export function predictions(predictor: DirectionPredictor, run: readonly Step[]): string {
  const guess = ([pc, taken]: Step) => {
    const predicted = predictor.predict(pc, pc - 16);
    predictor.update(pc, taken, pc - 16);
    return predicted ? 'T' : 'N';
  };
  return run.map(guess).join('');
}

export function misses(predictor: DirectionPredictor, run: readonly Step[]): number {
  return [...predictions(predictor, run)].filter((guess, i) => (guess === 'T') !== run[i][1]).length;
}

export function seeded(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Branches of every habit: periodic, biased, random, and following the one before. */
export function mixedRun(rounds: number, seed = 1): Step[] {
  const random = seeded(seed);
  return Array.from({ length: rounds }, (_, i): Step[] => {
    const coin = random() < 0.5;
    return [
      [0x1000, i % 3 !== 0],
      [0x1010, random() < 0.9],
      [0x2024, coin],
      [0x2038, !coin],
      [0x3000 + 4 * (i % 7), i % 20 !== 19],
    ];
  }).flat();
}

export function table(predictor: Pick<DirectionPredictor, 'tables'>, name: string) {
  const found = predictor.tables.find((table) => table.name === name);
  if (!found) throw new Error(`no table ${name} among ${predictor.tables.map((table) => table.name)}`);
  return found;
}
