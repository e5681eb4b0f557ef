import type { Decoded } from '../../isa/decode';
import type { Execute } from '../interpreter/execute';

/** An instruction that has been fetched and decoded, at one virtual address. */
export class CachedInstruction {
  /** The instruction that ran next last time, which saves a look-up. */
  successor: CachedInstruction | undefined = undefined;
  /** Set while its bytes have changed since it was decoded. */
  isStale = false;
  /** How often it has been interpreted since it was last translated. */
  heat = 0;
  /** Whether it had to be the first of its batch last time, which saves finding that out by a throw. */
  startsBatch = false;
  /** Whether any translated code holds it. */
  isTranslated = false;
  /** Where translated code can be entered at this instruction. */
  entry: Entry | undefined = undefined;

  constructor(
    readonly pc: number,
    readonly site: number,
    public decoded: Decoded,
    public execute: Execute,
    /** The physical address of each of its half-words. */
    readonly places: readonly number[],
  ) {}
}

export interface Entry {
  readonly region: number;
  readonly block: number;
  /** Instructions in the block. */
  readonly length: number;
}
