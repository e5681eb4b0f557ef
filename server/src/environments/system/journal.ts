import { countWhile, grown } from '../../base/arrays';
import { MEBIBYTE } from '../../base/numbers';
import { Halt, limit } from '../halt';
import type { FileCall, FileSystem, Opening } from '../io';

const MAX_MEBIBYTES = 1024;
/** A record holds the call's fingerprint and its answer. For a read that is a length, and the bytes follow. */
const HEADER = 12;

/**
 * The file calls of one job, with their answers. Each is made on the host once, by the first run that comes
 * to it. Any other run of the job, and any replay, gets the answer on record and touches nothing.
 */
export class Journal {
  /**
   * A job that runs only `once` needs no record. A debugger looks ahead of its user's present, so it has new
   * calls `held`, which stops their run, and `released` only while the user passes them.
   */
  mode: 'once' | 'recording' | 'held' | 'released' = 'recording';
  /** In bytes. */
  length = 0;
  /** Of released writes that made a file longer: where each is on record, and the size before and after. */
  private readonly growths: { offset: number; file: Opening; from: number; to: number }[] = [];
  private bytes = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);

  constructor(private readonly host: FileSystem) {}

  /** `place` is how far the calling run has come, and is moved on. */
  answer(call: FileCall, place: { offset: number }): number | Uint8Array {
    if (this.mode === 'once') return this.host(call);
    const { offset } = place;
    if (offset > MAX_MEBIBYTES * MEBIBYTE) {
      limit(`stopped, since the record of its file calls has passed 1 GiB; hunch run keeps no such record`);
    }
    const fingerprint = fingerprintOf(call);
    if (offset === this.length && this.mode !== 'held') this.record(fingerprint, this.make(call));
    // A run can stray from the record only if the debugger's user has changed another's course.
    if (offset + HEADER > this.length || this.view.getInt32(offset) !== fingerprint) throw new Halt('held');
    const answer = this.view.getFloat64(offset + 4);
    place.offset += HEADER;
    if (call.kind !== 'read' || answer < 0) return answer;
    return this.bytes.subarray(place.offset, (place.offset += answer));
  }

  /** Forgets the calls from a place on, and cuts off what they added to files, unless others have added more. */
  dropFrom(offset: number): void {
    const dropped = this.growths.splice(countWhile(this.growths, (growth) => growth.offset < offset));
    for (const { file, from, to } of dropped.reverse()) {
      if (this.host({ kind: 'size', file }) === to) this.host({ kind: 'resize', file, offset: from });
    }
    this.length = offset;
  }

  private make(call: FileCall): number | Uint8Array {
    if (this.mode !== 'released' || call.kind !== 'write') return this.host(call);
    const { file } = call;
    const [from, to] = [this.host({ kind: 'size', file }) as number, this.host(call) as number];
    if (to > from && from >= 0) this.growths.push({ offset: this.length, file, from, to });
    return to;
  }

  private record(fingerprint: number, answer: number | Uint8Array): void {
    const offset = this.length;
    this.length += HEADER + (typeof answer === 'number' ? 0 : answer.length);
    this.bytes = grown(this.bytes, this.length);
    if (this.view.byteLength !== this.bytes.length) this.view = new DataView(this.bytes.buffer);
    this.view.setInt32(offset, fingerprint);
    this.view.setFloat64(offset + 4, typeof answer === 'number' ? answer : answer.length);
    if (typeof answer !== 'number') this.bytes.set(answer, offset + HEADER);
  }
}

/** It leaves out what is written, on which no answer depends. */
function fingerprintOf(call: FileCall): number {
  const text = call.kind + ('file' in call ? call.file.path : call.path);
  let hash = ('offset' in call ? call.offset : 0) ^ ('length' in call ? call.length << 12 : 0);
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
