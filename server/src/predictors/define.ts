import { InputError } from '../base/problem';
import type { Option } from '../spec/options';
import { define, type Definition, type Values } from '../spec/spec';
import type { PredictorContext, PredictorModel, Traits } from './model';
import { Assembly } from './parts/assembly';
import { shifted } from './parts/common-options';
import { Driver } from './parts/driver';
import type { Rule } from './parts/part';
import { Parts } from './parts/parts';

/**
 * Declares a direction predictor. `build` takes its tables and registers from `parts`, and returns the rule that
 * reads and trains them. All state must be in parts: storage, watching, the twin and stepping back follow from them.
 */
export function definePredictor<O extends Record<string, Option> & { shift?: Option<number | 'auto'> }>({
  traits,
  check,
  build,
  ...heading
}: {
  name: string;
  doc: string;
  options: O;
  traits?: Traits | ((values: Values<O>) => Traits);
  /** Says what is wrong, if the values do not go together. */
  check?(values: Values<O>): string | false;
  build(values: Values<O>, parts: Parts): Rule;
}): Definition<PredictorModel> {
  return define({
    ...heading,
    build(values: Values<O> & { shift?: number | 'auto' }): PredictorModel {
      const complaint = check?.(values);
      if (complaint) throw new InputError(`${heading.name}: ${complaint}`);
      const assemble = (context: PredictorContext): Assembly => {
        const parts = new Parts(shifted(context, values.shift));
        return new Assembly(build(values, parts), parts.all);
      };
      const declared = typeof traits === 'function' ? traits(values) : traits;
      return { ...declared, assemble, create: (context) => new Driver(assemble(context)) };
    },
  });
}
