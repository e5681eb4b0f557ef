import { countWhile } from '../../base/arrays';
import { Kind } from '../../machine/sites';
import type { Branch } from './branch';

/** A longer way back is a tail call, or in a trace without targets a call or return. */
const LONGEST_LOOP = 1 << 14;
const MOST_JUMPS = 8;

/** The branches of a run by address, and its loops: the code between a backward transfer and its target. */
export class Layout {
  readonly size: number;
  private readonly byAddress: readonly Branch[];
  /** The address of the last branch or jump back to each head. */
  private readonly tails = new Map<number, number>();
  private readonly heads: readonly number[];

  constructor(branches: readonly Branch[]) {
    this.size = branches.length;
    this.byAddress = branches.toSorted((a, b) => a.pc - b.pc);
    for (const branch of this.byAddress) if (goesBack(branch)) this.tails.set(branch.target, branch.pc);
    this.heads = [...this.tails.keys()].sort((a, b) => a - b);
  }

  at(pc: number): Branch | undefined {
    return this.byAddress[this.firstFrom(pc)];
  }

  /** For not taken and for taken: whether that outcome leaves a loop in which the other one stays. */
  exits(branch: Branch): [boolean, boolean] {
    const { pc, target } = branch;
    const landings = [this.landing(pc + 1), this.landing(target)];
    const exits: [boolean, boolean] = [goesBack(branch), false];
    const first = countWhile(this.heads, (head) => head < pc - LONGEST_LOOP);
    for (let i = first; this.heads[i] <= pc; i++) {
      const [head, tail] = [this.heads[i], this.tails.get(this.heads[i]) ?? NaN];
      const [falls, jumps] = landings.map((landing) => landing >= head && landing <= tail);
      if (pc <= tail && falls !== jumps) exits[Number(falls)] = true;
    }
    return exits;
  }

  /** The next decision from this address on, through jumps and over calls; NaN if a return comes first. */
  private landing(address: number): number {
    const { byAddress } = this;
    for (let jumps = 0; jumps < MOST_JUMPS; jumps++) {
      let at = this.firstFrom(address);
      while (byAddress[at]?.kind === Kind.Call) at++;
      const next = byAddress.at(at);
      if (!next || next.kind === Kind.Return) break;
      if (next.kind !== Kind.Jump) return next.pc;
      address = next.target;
    }
    return NaN;
  }

  private firstFrom(address: number): number {
    // An unknown address, NaN, comes after them all.
    return countWhile(this.byAddress, ({ pc }) => !(pc >= address));
  }
}

function goesBack({ kind, pc, target }: Branch): boolean {
  return (kind === Kind.Conditional || kind === Kind.Jump) && target <= pc && pc - target <= LONGEST_LOOP;
}
