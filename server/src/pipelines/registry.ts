import type { PredictorContext } from '../predictors/model';
import { choice, flag, integer, size } from '../spec/options';
import { define, type Family, type Parsed, type Values } from '../spec/spec';
import { ClassicPipeline } from './classic/classic';
import { CLASSIC4, classic5, type Shape } from './classic/shape';
import { Cva6 } from './cva6/cva6';
import type { MemoryConfig } from './memory/memory-system';
import { MEMORY_OPTIONS, memoryConfig } from './memory/options';
import type { Model } from './model';
import type { Pipeline, PipelineContext } from './pipeline';

/** What a pipeline's SPEC stands for. */
export interface PipelineModel {
  readonly memory: MemoryConfig;
  /** Whether the one-level unit of `simple-bpu` lets an update bypass its tables. */
  readonly bypass?: boolean;
  /** A real core's preset. It replaces the default one, and no other's one-level unit fits this core. */
  readonly ownPreset?: string;
  /** The register width of a program that does not show its own. */
  readonly xlen: 32 | 64;
  /** Fetch works out direct targets and takes returns from the RAS alone, so the BTB serves only indirect jumps. */
  readonly predecodes: boolean;
  /** Its queues and buffers, in the order in which an instruction meets them. */
  readonly units: readonly { readonly name: string; readonly slots?: number }[];
  /** The time that it takes to simulate, against a classic pipeline's. */
  readonly relativeCost: number;
  create(model: Model, context: PipelineContext & PredictorContext): Pipeline;
}

export type PipelineSpec = Parsed<PipelineModel>;

const CLASSIC_OPTIONS = {
  bypass: flag(true, 'In simple-bpu, a lookup takes the update of the same address in the same cycle'),
  ...MEMORY_OPTIONS,
};

/** The largest sizes keep the branches between scan and commit within a predictor's `SLOTS`. */
export const PIPELINES: Family<PipelineModel> = {
  noun: 'pipeline',
  definitions: [
    define({
      name: 'classic4',
      doc: 'Fetch, decode, execute and write-back, with no data hazards',
      options: CLASSIC_OPTIONS,
      build: (values) => classic(CLASSIC4, values),
    }),
    define({
      name: 'classic5',
      doc: 'The five stages of the textbook: IF, ID, EX, MEM and WB',
      options: {
        forwarding: flag(true, 'Results reach their readers before write-back'),
        resolve: choice('execute', ['decode', 'execute', 'memory'], 'The stage that resolves branches'),
        front: integer(0, 0, 60, 'Extra fetch stages'),
        ...CLASSIC_OPTIONS,
      },
      build: (values) => classic(classic5(values.forwarding, values.resolve, values.front), values),
    }),
    define({
      name: 'cva6',
      doc: 'The six stages of CVA6 (Ariane), cycle for cycle as in its RTL',
      options: {
        queue: size(8, 2, 32, 'Entries in the instruction queue'),
        targets: integer(4, 1, 32, 'Entries in the queue of predicted targets'),
        scoreboard: integer(8, 1, 64, 'Entries in the scoreboard'),
        stores: integer(4, 2, 64, 'Entries in the speculative store queue'),
        commits: integer(2, 1, 2, 'Commit ports'),
        ...MEMORY_OPTIONS,
      },
      build: (values): PipelineModel => ({
        memory: memoryConfig(values),
        ownPreset: 'cva6',
        xlen: 64,
        predecodes: true,
        units: [
          { name: 're-aligner' },
          { name: 'instruction queue', slots: values.queue },
          { name: 'address queue', slots: values.targets },
          { name: 'compressed decoder' },
          { name: 'scoreboard', slots: values.scoreboard },
          { name: 'store queue', slots: values.stores },
        ],
        relativeCost: 16 / 3,
        create: (model, context) => new Cva6(values, model, context),
      }),
    }),
  ],
};

function classic(shape: Shape, values: Values<typeof CLASSIC_OPTIONS>): PipelineModel {
  return {
    memory: memoryConfig(values),
    bypass: values.bypass,
    xlen: 32,
    predecodes: false,
    units: [],
    relativeCost: 1,
    create: (model, context) => new ClassicPipeline(shape, model, context),
  };
}
