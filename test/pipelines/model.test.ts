import { expect, test } from 'vitest';
import { resolveModel, type ModelOptions } from '../../server/src/pipelines/model';

function summary(options: ModelOptions) {
  const { preset, pipeline, predictor, btb, ras, update, history } = resolveModel(options);
  return [preset, pipeline.text, predictor.text, btb.text, ras.text, update, history].join(' ');
}

test('the default is the textbook', () => {
  expect(summary({})).toBe('textbook classic5 bimodal btb ras immediate speculative');
});

test('the cva6 pipeline brings its own predictors, trained at execute', () => {
  expect(summary({ pipeline: 'cva6' })).toBe(summary({ preset: 'cva6' }));
  expect(summary({ preset: 'textbook', pipeline: 'cva6' })).toBe(summary({ preset: 'cva6' }));
  expect(summary({ pipeline: 'cva6(queue=4)', predictor: 'gshare', btb: 'btb' })).toBe(
    'cva6 cva6(queue=4) gshare btb ras(depth=2) execute speculative',
  );
});

test('alpha21264 trains at commit, with a speculative history', () => {
  expect(summary({ preset: 'alpha21264' })).toBe('alpha21264 classic5 alpha21264 btb ras commit speculative');
});

test.each<[ModelOptions, string]>([
  [{ preset: 'cva5' }, "preset must be textbook, simple-bpu, alpha21264 or cva6, not 'cva5'; did you mean"],
  [{ update: 'soon' }, 'update must be immediate, execute or commit'],
  [{ history: '' }, 'history must be speculative or retired'],
  [{ pipeline: 'classic6' }, 'choose classic4, classic5 or cva6'],
  [{ pipeline: 'classic5(front=1000)' }, 'front must be a whole number from 0 to 60'],
  [{ pipeline: 'cva6(queue=0)' }, 'queue must be a power of two from 2 to 32'],
  [{ pipeline: 'cva6(dcache=cache(size=64))' }, 'size must be at least ways × line = 128'],
  [{ pipeline: 'cva6(dcache=cache(size=64m))' }, 'size must be at most'],
  [{ pipeline: 'cva6(icache=cache(allocate=true))' }, "cache has no option 'allocate'"],
])('%j is refused', (options, message) => {
  expect(() => resolveModel(options)).toThrow(message);
});
