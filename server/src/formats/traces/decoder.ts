import { address, type BranchBatch } from './batch';

/** Turns the bytes of one trace format into branches. */
export interface Decoder {
  readonly batch: BranchBatch;
  /**
   * Adds whole records to the batch until it is full, and returns how many bytes they took. When `isLast`,
   * no more bytes follow, so a partial record is an error.
   */
  decode(bytes: Uint8Array, isLast: boolean): number;
}

/** A binary record that cannot be read, `at` bytes into those given to the decoder. */
export class BadRecord extends Error {
  constructor(
    readonly at: number,
    /** Follows "the record at offset N". */
    complaint: string,
  ) {
    super(complaint);
  }
}

export function addressAt(view: DataView, at: number): number {
  return address(view.getInt32(at + 4, true), view.getInt32(at, true));
}
