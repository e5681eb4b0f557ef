import { InputError } from '../../base/problem';
import { CustomPredictor } from '../custom/adapter';
import type { PredictorModel } from '../model';
import { path } from '../../spec/options';
import { SHIFT, shifted } from '../parts/common-options';
import { define } from '../../spec/spec';

export const custom = define({
  name: 'custom',
  doc: 'Your own predictor, from a JavaScript or TypeScript module',
  options: { path: path('The module, relative to the file that names it'), shift: SHIFT },
  build: ({ path, shift }): PredictorModel => ({
    custom: true,
    create(context) {
      const { modules } = context;
      if (modules) return new CustomPredictor(path, modules, shifted(context, shift));
      throw new InputError(`the custom predictor ${path} runs code, so it needs a trusted workspace`);
    },
  }),
});
