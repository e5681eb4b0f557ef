import { Kind } from '../../isa/instruction';
import { viewOf } from '../bytes';
import { BranchBatch } from './batch';
import { addressAt, BadRecord, type Decoder } from './decoder';

const TAKEN = 9;
const DESTINATIONS = 10;
const SOURCES_COUNT = 4;

/** The registers by which ChampSim tells the kinds of branch apart. */
const enum Uses {
  Sp = 1,
  Flags = 2,
  Ip = 4,
  Other = 8,
}
const USES = Uint8Array.from({ length: 256 }, (_, register) =>
  register === 0 ? 0 : ({ 6: Uses.Sp, 25: Uses.Flags, 26: Uses.Ip }[register] ?? Uses.Other),
);

/** ChampSim's records, one for each instruction: 64 bytes, or 96 in the CloudSuite traces. */
export class ChampSimDecoder implements Decoder {
  readonly batch = new BranchBatch('champsim');
  private readonly size: number;
  private readonly sources: number;

  constructor(variant: 'standard' | 'cloudsuite') {
    this.size = variant === 'standard' ? 64 : 96;
    this.sources = DESTINATIONS + (variant === 'standard' ? 2 : 4);
  }

  decode(bytes: Uint8Array, isLast: boolean): number {
    const { batch, size, sources } = this;
    const view = viewOf(bytes);
    // A taken branch's target is the next record's address, so the last record waits for that.
    const end = bytes.length - (isLast ? size : 2 * size);
    let at = 0;
    for (; at <= end && !batch.isFull; at += size) {
      const pc = addressAt(view, at);
      // No machine has addresses so wide that their top byte is not all sign.
      const isAddress = pc !== 0 && (bytes[at + 7] === 0 || bytes[at + 7] === 0xff);
      if (!isAddress || (bytes[at + 8] | bytes[at + TAKEN]) > 1)
        throw new BadRecord(at, 'is not a ChampSim record');
      let writes = 0;
      for (let i = DESTINATIONS; i < sources; i++) writes |= USES[bytes[at + i]];
      if (!(writes & Uses.Ip)) continue;
      let reads = 0;
      for (let i = 0; i < SOURCES_COUNT; i++) reads |= USES[bytes[at + sources + i]];
      const kind = kindOf(reads, writes);
      const taken = kind === Kind.Conditional ? bytes[at + TAKEN] : 1;
      const hasTarget = taken === 1 && at + 2 * size <= bytes.length;
      batch.add(pc, hasTarget ? addressAt(view, at + size) : NaN, taken, kind, 0, (reads & Uses.Other) !== 0);
    }
    batch.countInstructions(at / size);
    if (isLast && at > end && at < bytes.length) throw new BadRecord(at, 'is cut off');
    return at;
  }
}

/** ChampSim also predicts the direction of a branch that fits no pattern, so that counts as conditional. */
function kindOf(reads: number, writes: number): Kind {
  if ((reads & ~Uses.Ip) === 0) return Kind.Jump;
  if (reads === Uses.Other) return Kind.Indirect;
  if (!(reads & Uses.Sp && writes & Uses.Sp)) return Kind.Conditional;
  if (!(reads & Uses.Ip)) return Kind.Return;
  return reads & Uses.Flags ? Kind.Conditional : Kind.Call;
}
