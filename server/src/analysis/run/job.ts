import type { Program } from '../../program/program';
import type { Files } from '../../base/files';
import { grouped, MEBIBYTE } from '../../base/numbers';
import type { Problem } from '../../base/problem';
import { outsideState } from '../../base/state';
import { createEnvironment } from '../../environments/create';
import { limit } from '../../environments/halt';
import type { ProgramIo } from '../../environments/io';
import { Machine } from '../../machine/machine';
import type { Model } from '../../pipelines/model';
import type { ModuleLoader } from '../../predictors/model';
import type { Options } from '../options/keys';

export const EDITOR_BUDGET = 20_000_000;
export const COMMAND_BUDGET = 100_000_000;
const OUTPUT_MIB = 64;
/** A program that prints a character at a time would take most of a minute to reach the limit in bytes. */
const WRITES_PER_MIB = 65_536;
/** One call of `memset` is a few instructions however much it moves, so the budget limits that too. */
const BYTES_PER_INSTRUCTION = 16;

/** `offset` counts the bytes written before, to both streams together. */
export type OutputSink = (stream: 'stdout' | 'stderr', bytes: Uint8Array, offset: number) => void;

/** Everything that decides a run. Running one job twice gives the same result. */
export interface Job {
  /** The file that the user asked about. */
  readonly path: string;
  readonly program: Program;
  /** Where the program's sources are read from. */
  readonly files: Files;
  readonly options: Options;
  readonly model: Model;
  /** The addresses of `from` and `to`. */
  readonly region: { readonly from?: number; readonly to?: number };
  readonly registers: ReadonlyMap<number, bigint>;
  readonly io: Omit<ProgramIo, 'write'>;
  /** The file that `io.read` serves, if it serves one. */
  readonly inputPath?: string;
  /** Absent where workspace code may not run. */
  readonly modules?: ModuleLoader;
  /** Warnings from the options and the assembler. */
  readonly problems: readonly Problem[];
}

export function startMachine({ program, options, registers, io }: Job, write: OutputSink): Machine {
  const { maxInstructions = 0, maxMemory, maxOutput = OUTPUT_MIB } = options;
  const limited: ProgramIo['write'] = (stream, bytes, offset, ordinal) => {
    // One call can print megabytes, so an instruction budget alone does not bound the time.
    if (offset >= maxOutput * MEBIBYTE || ordinal >= maxOutput * WRITES_PER_MIB) {
      limit(
        `stopped after ${maxOutput} MiB or ${grouped(maxOutput * WRITES_PER_MIB)} writes of output; if the program does not print for ever, raise max-output`,
      );
    }
    write(stream, bytes, offset);
  };
  const environment = createEnvironment(outsideState(program), outsideState({ ...io, write: limited }), {
    registers,
    args: options.args,
    maxTransfer: BYTES_PER_INSTRUCTION * Math.max(maxInstructions, COMMAND_BUDGET),
  });
  return new Machine(program, environment, { maxMemory: maxMemory && maxMemory * MEBIBYTE });
}
