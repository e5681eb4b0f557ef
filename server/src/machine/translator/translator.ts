import type { CachedInstruction, Entry } from '../code/cached-instruction';
import type { Hart } from '../hart';
import { AddressTable } from '../memory/address-table';
import { LAYOUT } from '../memory/arena';
import { Status } from '../privileged/control-state';
import { canTranslate, type FindInstruction, findRegion } from './region';
import { type Exit, JUMP_CACHE, RegionCompiler, SLOT_BITS } from './region-compiler';

type RegionFunction = (block: number, slot: number) => number;

/** V8 gives each module its own copy of the table that they share, so their cost is quadratic. */
const MAX_REGIONS = 1024;
/** Half of those that a region's result can name, which leaves room for one more region. */
const MAX_EXITS = 2 ** (31 - SLOT_BITS);
const FIRST_TABLE = 16;

/** Turns hot code into WebAssembly, one module a region. Regions jump to each other through a table. */
export class Translator {
  /** Whether the code translated from now on fills the batch. */
  records = false;
  /** To be cleared when addresses come to mean other code. */
  readonly jumps: AddressTable;
  /** Numbered from 1. */
  private regions: RegionFunction[] = [];
  private exits: Exit[] = [];
  private table: WebAssembly.Table | undefined;

  constructor(
    private readonly hart: Hart,
    private readonly find: FindInstruction,
  ) {
    this.jumps = new AddressTable(hart.arena, JUMP_CACHE);
  }

  get isFull(): boolean {
    return this.regions.length >= MAX_REGIONS || this.exits.length >= MAX_EXITS;
  }

  /** Gives entries to a hot instruction and the code around it, where it can. */
  translate(root: CachedInstruction): void {
    const { memory } = this.hart.arena;
    const blocks = memory && canTranslate(root) ? findRegion(root.pc, this.find, this.hart) : [];
    if (!memory || blocks.length === 0) return;
    const region = this.regions.length + 1;
    const table = (this.table ??= new WebAssembly.Table({ element: 'anyfunc', initial: FIRST_TABLE }));
    if (region === table.length) table.grow(region);
    const module = new WebAssembly.Module(
      new RegionCompiler(this.hart, region, blocks, this.exits, this.records).compile(),
    );
    const main = new WebAssembly.Instance(module, { host: { memory, table } }).exports.main as RegionFunction;
    table.set(region, main);
    this.regions.push(main);
    blocks.forEach((instructions, block) => {
      instructions[0].entry = { region, block, length: instructions.length };
      for (const instruction of instructions) {
        instruction.isTranslated = true;
        instruction.heat = 0;
      }
    });
  }

  /**
   * Retires at most `room` instructions from the pc on, into the batch from `slot` on.
   * Tells whether the next one must be interpreted.
   */
  run({ region, block }: Entry, slot: number, room: number): boolean {
    const { hart } = this;
    const { view } = hart.arena;
    this.jumps.set(hart.pc + 1, region, block);
    view.setInt32(LAYOUT.end, slot + room, true);
    view.setInt32(LAYOUT.floatOn, Number((hart.control.status & Status.Fs) === Status.Fs), true);
    const result = this.regions[region - 1](block, slot);
    const { pc, retired, from, mustInterpret = false } = this.exits[result >>> SLOT_BITS];
    hart.instret += (result & ((1 << SLOT_BITS) - 1)) + retired - slot;
    hart.pc = pc;
    hart.previousPc = from ?? hart.previousPc;
    return mustInterpret;
  }

  clear(): void {
    this.jumps.clear();
    this.regions = [];
    this.exits = [];
    this.table = undefined;
  }
}
