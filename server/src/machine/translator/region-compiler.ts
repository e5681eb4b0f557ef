import { Unit } from '../../isa/instruction';
import { BATCH_CAPACITY } from '../batch';
import type { CachedInstruction } from '../code/cached-instruction';
import type { Hart } from '../hart';
import { ENTRY, type TableShape } from '../memory/address-table';
import { JUMP_ENTRIES, LAYOUT } from '../memory/arena';
import { emitLoad, emitStore } from './access';
import { ARENA, Emitter, entryOffset, Local } from './emitter';
import { emitFloat } from './float';
import { HELPERS } from './helpers';
import { emitDivision, emitInteger } from './integer';
import type { Block } from './region';
import { type Code, encodeModule, f64, flow, i32, i64, local, Type } from './wasm';

/** An entry holds a pc plus one, so that an empty entry matches nothing, and its region and block. */
export const JUMP_CACHE: TableShape = { base: LAYOUT.jumpCache, shift: 1, entries: JUMP_ENTRIES };

/** A region returns its batch slot in this many low bits, and the index of its exit above them. */
export const SLOT_BITS = Math.log2(BATCH_CAPACITY) + 1;

/** A way out of translated code. */
export interface Exit {
  readonly pc: number;
  /** Instructions that retired after the slot that the code returned. */
  readonly retired: number;
  /** The instruction that led to `pc`, where there may be no code. */
  readonly from?: number;
  /** Whether translated code cannot do the instruction at `pc` this time. */
  readonly mustInterpret?: boolean;
}

const BRANCHES: Record<string, typeof i64.eq> = {
  beq: i64.eq,
  bne: i64.ne,
  blt: i64.ltS,
  bge: i64.geS,
  bltu: i64.ltU,
  bgeu: i64.geU,
};

/** The constructs around all blocks, innermost first. */
const enum Outer {
  Chain,
  Dispatch,
}

const SLOT = local.get(Local.Slot);

/**
 * Makes one function of a region. It takes a block and a batch slot, and returns by one of `exits`:
 *
 *     dispatch: loop { chain: { switch (block) { blocks } } go to the jump-cache entry }
 */
export class RegionCompiler {
  private readonly out: Emitter;
  private readonly blockAt: Map<number, number>;
  private current = 0;

  constructor(
    private readonly hart: Hart,
    private readonly region: number,
    private readonly blocks: readonly Block[],
    private readonly exits: Exit[],
    records: boolean,
  ) {
    this.out = new Emitter(hart.xlen, hart.environment.alignment, records);
    this.blockAt = new Map(blocks.map(([first], i) => [first.pc, i]));
  }

  compile(): Uint8Array<ArrayBuffer> {
    const { out, blocks } = this;
    out.emit(local.set(Local.End, i32.load(ARENA, LAYOUT.end)));
    out.emit(flow.openLoop, flow.open);
    out.emit(blocks.map(() => flow.open));
    out.emit(flow.brTable(local.get(Local.Block), [...blocks.keys()]));
    for (this.current = 0; this.current < blocks.length; this.current++) {
      out.emit(flow.end);
      this.emitBlock(blocks[this.current]);
    }
    const region = i32.load(local.get(Local.Jump), JUMP_CACHE.base + ENTRY.first);
    out.emit(
      flow.end,
      local.set(Local.Block, i32.load(local.get(Local.Jump), JUMP_CACHE.base + ENTRY.second)),
    );
    out.emit(flow.brIf(0, i32.eq(region, i32.const(this.region))));
    out.emit(flow.tailCallIndirect(HELPERS.length, region, local.get(Local.Block), SLOT));
    out.emit(flow.end, flow.unreachable);
    const main = { parameters: [Type.I32, Type.I32], result: Type.I32, locals: out.locals, body: out.code };
    return encodeModule([...HELPERS, main]);
  }

  private emitBlock(block: Block): void {
    const { out } = this;
    out.startBlock();
    const overruns = i32.gtU(i32.add(SLOT, i32.const(block.length)), local.get(Local.End));
    out.emit(this.exitIf({ pc: block[0].pc, retired: 0 })(overruns));
    out.recordSites(block.map(({ site }) => site));
    block.forEach((instruction, i) => {
      out.startInstruction(i, this.exitIf({ pc: instruction.pc, retired: i, mustInterpret: true }));
      this.emitEffect(instruction);
    });
    this.emitTransfer(block[block.length - 1], local.set(Local.Slot, i32.add(SLOT, i32.const(block.length))));
  }

  private emitEffect(instruction: CachedInstruction): void {
    switch (instruction.decoded.full.unit) {
      case Unit.Alu:
      case Unit.Multiply:
        return emitInteger(this.out, instruction);
      case Unit.Divide:
        return emitDivision(this.out, instruction);
      case Unit.Load:
        return emitLoad(this.out, instruction);
      case Unit.Store:
        return emitStore(this.out, instruction);
      case Unit.Float:
        return emitFloat(this.out, instruction);
    }
  }

  /** Ends a block. `retire` moves the slot past it. */
  private emitTransfer(last: CachedInstruction, retire: Code): void {
    const { out, hart } = this;
    const { pc, decoded } = last;
    const { full, rd, rs1, rs2, imm } = decoded;
    const [next, target] = [hart.wrap(pc + decoded.row.length), hart.wrap(pc + imm)];
    const link = (): void => {
      out.setX(rd, out.constant(next));
      out.saveRegisters();
    };
    out.saveRegisters();
    if (full.mnemonic === 'jalr') {
      const address = out.keep(Type.I64, i64.and(out.address(last), i64.const(-2)));
      out.emit(local.set(Local.Jump, entryOffset(JUMP_CACHE, address)));
      out.bail(missesJumpCache(address));
      link();
      out.emit(out.record(f64.fromI64(address)), retire, flow.br(this.depth(Outer.Chain)));
    } else if (full.mnemonic === 'jal') {
      link();
      out.emit(retire, this.goTo(target, pc));
    } else if (full.unit === Unit.Branch) {
      const taken = BRANCHES[full.mnemonic](out.x(rs1), out.x(rs2));
      out.emit(flow.when(taken, out.record(f64.const(1)), retire, this.goTo(target, pc, 1)));
      out.emit(out.record(f64.const(0)), retire, this.goTo(next, pc));
    } else {
      out.emit(retire, this.goTo(next, pc));
    }
  }

  /** `nesting` counts the `when`s around the jump. */
  private goTo(pc: number, from: number, nesting = 0): Code {
    const block = this.blockAt.get(pc);
    if (block === undefined) {
      return [
        local.set(Local.Jump, entryOffset(JUMP_CACHE, i64.const(pc))),
        this.exitIf({ pc, retired: 0, from })(missesJumpCache(i64.const(pc))),
        flow.br(this.depth(Outer.Chain) + nesting),
      ];
    }
    if (block > this.current) return flow.br(block - this.current - 1 + nesting);
    return [local.set(Local.Block, i32.const(block)), flow.br(this.depth(Outer.Dispatch) + nesting)];
  }

  private exitIf(exit: Exit): (condition: Code) => Code {
    let index: number | undefined;
    return (condition) => {
      index ??= this.exits.push(exit) - 1;
      return flow.when(condition, flow.return(i32.or(SLOT, i32.const(index << SLOT_BITS))));
    };
  }

  private depth(outer: Outer): number {
    return this.blocks.length - 1 - this.current + outer;
  }
}

function missesJumpCache(address: Code): Code {
  const held = i64.load(local.get(Local.Jump), JUMP_CACHE.base + ENTRY.address);
  return i64.ne(held, i64.or(address, i64.const(1)));
}
