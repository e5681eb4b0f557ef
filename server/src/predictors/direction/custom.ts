import { InputError } from '../../base/problem';
import { path } from '../../spec/options';
import { CustomPredictor } from '../custom/adapter';
import { definePredictor } from '../define';
import { SHIFT } from '../parts/common-options';

export const custom = definePredictor({
  name: 'custom',
  doc: 'Your own predictor, from a JavaScript or TypeScript module',
  options: { path: path('The module, relative to the file that names it'), shift: SHIFT },
  traits: { custom: true, relativeCost: 10 },
  build({ path }, parts) {
    const { modules } = parts.context;
    if (modules) return parts.add(new CustomPredictor(path, modules, parts.context));
    throw new InputError(`the custom predictor ${path} runs code, so it needs a trusted workspace`);
  },
});
