import type { PredictorContext } from '../model';
import { choice, flag, integer } from '../../spec/options';
import { Ras } from './ras-stack';
import { define, type Family, type Parsed, parseSpec } from '../../spec/spec';

export interface RasModel {
  readonly absent?: boolean;
  /** Undefined if it is absent. */
  create(context: PredictorContext): Ras | undefined;
}

export type RasSpec = Parsed<RasModel>;

export function parseRas(text: string): RasSpec {
  return parseSpec(text, RASES);
}

export const RASES: Family<RasModel> = {
  noun: 'RAS',
  definitions: [
    define({
      name: 'ras',
      doc: 'A stack of return addresses, pushed by calls and popped by returns',
      options: {
        depth: integer(8, 1, 65_536, 'Entries in the stack'),
        overflow: choice(
          'wrap',
          ['wrap', 'drop'],
          'When full, overwrite the oldest entry or ignore the push',
        ),
        counters: flag(false, "A push equal to the top raises that entry's 8-bit count"),
      },
      build: (shape): RasModel => ({ create: ({ xlen = 32 }) => new Ras(shape, xlen) }),
    }),
    define({
      name: 'none',
      doc: 'No RAS: a return uses the BTB like any indirect jump',
      options: {},
      build: () => ({ absent: true, create: () => undefined }),
    }),
  ],
};
