import { Kind } from '../../isa/instruction';
import { viewOf } from '../bytes';
import { BranchBatch } from './batch';
import { addressAt, BadRecord, type Decoder } from './decoder';

const LOAD = 1;
const STORE = 2;
const INVALID = 8;
const INDIRECT_CALL = 10;
const CLASSES = 12;
/** By instruction class; 0 if that is not a branch. */
const KINDS = new Uint8Array(CLASSES);
KINDS.set([Kind.Conditional, Kind.Jump, Kind.Indirect], 3);
KINDS.set([Kind.Call, Kind.Call, Kind.Return], 9);

const FIRST_VECTOR_REGISTER = 32;
const FLAGS_REGISTER = 64;
const LAST_REGISTER = 65;
const INSTRUCTION_SIZE = 4;

/** The records of Championship Branch Prediction 2025, one for each Arm instruction and of varying length. */
export class Cbp2025Decoder implements Decoder {
  readonly batch = new BranchBatch('cbp2025');

  decode(bytes: Uint8Array, isLast: boolean): number {
    const { batch } = this;
    const view = viewOf(bytes);
    let at = 0;
    let instructions = 0;
    for (; at < bytes.length && !batch.isFull; instructions++) {
      const end = endOfRecord(bytes, at);
      if (!(end <= bytes.length)) {
        if (isLast) throw new BadRecord(at, 'is cut off');
        break;
      }
      const pc = addressAt(view, at);
      if (pc === 0) throw new BadRecord(at, 'has the address 0');
      const kind: number = KINDS[bytes[at + 8]];
      const taken = bytes[at + 9];
      if (kind !== 0) {
        const target = taken ? addressAt(view, at + 10) : NaN;
        batch.add(pc, target, taken, kind, INSTRUCTION_SIZE, bytes[at + 8] === INDIRECT_CALL);
      }
      at = end;
    }
    batch.countInstructions(instructions);
    return at;
  }
}

/** Beyond the bytes, or NaN, if they do not hold all of the record. */
function endOfRecord(bytes: Uint8Array, start: number): number {
  const type = bytes[start + 8];
  if (type >= CLASSES || type === INVALID)
    throw new BadRecord(start, `has the unknown instruction class ${type}`);
  let at = start + 9;
  if (type === LOAD) at += 10;
  else if (type === STORE) at += 11;
  else if (KINDS[type] > 0) {
    if (bytes[at] > 1) throw new BadRecord(start, `has the outcome ${bytes[at]}, which is neither 0 nor 1`);
    at += bytes[at] ? 9 : 1;
  }
  at += 1 + bytes[at];
  const outputsEnd = at + 1 + bytes[at];
  let end = outputsEnd;
  for (let i = at + 1; i < outputsEnd; i++) {
    if (bytes[i] > LAST_REGISTER) throw new BadRecord(start, `writes the unknown register ${bytes[i]}`);
    end += bytes[i] >= FIRST_VECTOR_REGISTER && bytes[i] < FLAGS_REGISTER ? 16 : 8;
  }
  return end;
}
