import { Unit } from '../../isa/instruction';
import type { CachedInstruction } from '../code/cached-instruction';
import type { Hart } from '../hart';
import { canTranslateFloat } from './float';

export const MAX_BLOCK = 64;
/** Compile time grows faster than size. */
const MAX_REGION = 400;

/** Instructions that run one after another. Only the last may be a branch or jump. */
export type Block = readonly CachedInstruction[];

/** The instruction at an address, if it has run before and translated code may hold it. */
export type FindInstruction = (pc: number) => CachedInstruction | undefined;

export function canTranslate({ decoded }: CachedInstruction): boolean {
  const { unit, extension, mnemonic } = decoded.full;
  if (unit === Unit.Float) return canTranslateFloat(decoded);
  if (unit === Unit.Csr || unit === Unit.Atomic) return false;
  return extension !== 'privileged' && !/^e(call|break)$/.test(mnemonic);
}

/** The blocks of the code that a hot instruction has been seen to lead to, by address. */
export function findRegion(root: number, find: FindInstruction, hart: Hart): Block[] {
  const members = new Map<number, CachedInstruction>();
  const leaders = new Set([root]);
  const after = ({ pc, decoded }: CachedInstruction): number => hart.wrap(pc + decoded.row.length);
  // A Set's iterator also yields what is added on the way.
  for (let pc of leaders) {
    for (let length = 1; members.size < MAX_REGION; length++) {
      const instruction = find(pc);
      if (!instruction || instruction.entry) break;
      if (members.has(pc)) {
        leaders.add(pc);
        break;
      }
      const { full, imm, rd } = instruction.decoded;
      const isTranslatable = canTranslate(instruction);
      if (isTranslatable) members.set(pc, instruction);
      if (full.operands.some(({ kind }) => kind === 'target')) leaders.add(hart.wrap(pc + imm));
      pc = after(instruction);
      if (isTranslatable && full.unit !== Unit.Branch && length < MAX_BLOCK) continue;
      const neverComesBack = full.mnemonic.startsWith('jal') ? rd === 0 : full.unit === Unit.TrapReturn;
      if (!neverComesBack) leaders.add(pc);
      break;
    }
  }

  const starts = [...leaders].filter((pc) => members.has(pc)).sort((a, b) => a - b);
  return starts.map((start) => {
    const block = [members.get(start)!];
    for (let last = block[0]; last.decoded.full.unit !== Unit.Branch && !leaders.has(after(last));) {
      const next = members.get(after(last));
      if (!next) break;
      block.push((last = next));
    }
    return block;
  });
}
