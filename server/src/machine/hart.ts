import type { Program } from '../program/program';
import { grouped, hex, MEBIBYTE } from '../base/numbers';
import { type SavedState, saveState } from '../base/state';
import type { Xlen } from '../isa/operands';
import type { Counters } from './batch';
import { type Device, type Environment, type HartState, MemoryFault } from './environment';
import type { Stop } from './stop';
import { Arena, LAYOUT, PAGE_SIZE } from './memory/arena';
import { Mmu } from './memory/mmu';
import { PhysicalMemory } from './memory/physical-memory';
import { Clint } from './privileged/clint';
import { ControlState, MODE_NAMES, Status } from './privileged/control-state';
import { findCsr } from './privileged/csr-file';
import { Retries } from './privileged/retries';
import { BatchBoundary, Trap } from './signals';
import type { Sites } from './sites';

/** The hart as a debugger sees it. CSR values are unsigned, and any mode may use them. */
export interface DebugHart extends HartState {
  readonly privilege: 'user' | 'supervisor' | 'machine';
  readonly retries: Pick<Retries, 'suspicion' | 'forget'>;
  /** Undefined if there is no such CSR. */
  getCsr(number: number): bigint | undefined;
  /** False if there is no such CSR or it is read-only. Bits that cannot change keep their values. */
  setCsr(number: number, value: bigint): boolean;
}

/** The architectural state of the one hardware thread. */
export class Hart implements DebugHart {
  readonly xlen: Xlen;
  readonly arena = new Arena();
  readonly control: ControlState;
  readonly mmu: Mmu;
  readonly retries: Retries;
  counters: Counters | undefined;

  pc: number;
  instret = 0;
  stop: Stop | undefined;
  /** The address of the latest instruction, kept to blame it if it leads nowhere. */
  previousPc: number | undefined;
  /** The latest jump target, in case it was too large for `pc` to hold exactly. */
  jumpTarget = 0n;
  /** The address that `lr` reserved. */
  reservation: number | undefined;

  /** The instruction being interpreted sets these: where to go on, and its `RetiredBatch.value`. */
  nextPc = 0;
  outcome = 0;
  /** `instret` at the start of the batch being filled, if one is. */
  batchFirst: number | undefined;
  /** Set by an instruction that must be the first, or the last, of its batch. */
  startsBatch = false;
  endsBatch = false;

  private moved = 0;
  private clint: Clint | undefined;

  constructor(
    private readonly program: Program,
    readonly environment: Environment,
    sites: Sites,
    maxMemory: number,
  ) {
    this.xlen = program.xlen;
    this.pc = program.entry;
    this.control = new ControlState(program.xlen);
    this.retries = new Retries(this, sites);
    const memory = new PhysicalMemory(this.arena, program.sections, environment, maxMemory);
    this.mmu = new Mmu(this, memory, (page) => this.devicesIn(page));
  }

  start(): void {
    try {
      this.environment.start(this);
    } catch (error) {
      if (!(error instanceof MemoryFault)) throw error;
      this.stop = { reason: 'fault', pc: this.pc, message: error.message };
    }
    this.clint = new Clint(this, this.program.dialect === 'qtrvsim');
  }

  get cycles(): number {
    return this.counters?.cycles ?? this.instret;
  }

  get exactPc(): bigint {
    return !Number.isSafeInteger(this.pc) && Number(this.jumpTarget) === this.pc
      ? this.jumpTarget
      : BigInt(this.pc);
  }

  get isMidBatch(): boolean {
    return this.batchFirst !== undefined && this.batchFirst !== this.instret;
  }

  get privilege(): DebugHart['privilege'] {
    return MODE_NAMES[this.control.mode];
  }

  get fflags(): number {
    return this.arena.bytes[LAYOUT.fflags];
  }

  get frm(): number {
    return this.arena.bytes[LAYOUT.frm];
  }

  setFcsr(frm: number, fflags: number): void {
    this.arena.bytes[LAYOUT.frm] = frm & 7;
    this.arena.bytes[LAYOUT.fflags] = fflags & 31;
    this.control.status |= Status.Fs;
  }

  getX(register: number): bigint {
    return this.arena.x[register];
  }

  setX(register: number, value: bigint | number): void {
    if (register === 0) return;
    const integer = typeof value === 'bigint' ? value : BigInt(Math.trunc(value));
    this.arena.x[register] = this.xlen === 32 ? BigInt.asIntN(32, integer) : integer;
  }

  getAddress(register: number): number {
    return this.toAddress(this.getX(register));
  }

  getF(register: number): bigint {
    return this.arena.f[register];
  }

  setF(register: number, bits: bigint): void {
    this.arena.f[register] = bits;
  }

  getCsr(number: number): bigint | undefined {
    const csr = findCsr(number, this.xlen);
    return csr && this.unsigned(csr.read(this));
  }

  setCsr(number: number, value: bigint): boolean {
    const csr = number >> 10 === 3 ? undefined : findCsr(number, this.xlen);
    csr?.write(this, this.unsigned(value));
    return csr !== undefined;
  }

  read(address: number, length: number): Uint8Array {
    if (!(length >= 0 && length <= this.mmu.memory.frames.maxBytes)) {
      throw new MemoryFault(`cannot read ${grouped(length)} bytes from ${hex(address, 8)}`);
    }
    this.countMoved(length);
    return asMemoryFault(() => this.mmu.read(address, length));
  }

  write(address: number, bytes: Uint8Array): void {
    this.countMoved(bytes.length);
    asMemoryFault(() => this.mmu.write(address, bytes));
  }

  /** A call that moves megabytes takes as long as many batches, and the host gets its turn only between them. */
  private countMoved(bytes: number): void {
    this.moved += bytes;
    this.endsBatch ||= this.moved >= MEBIBYTE;
    this.moved %= MEBIBYTE;
  }

  toAddress(value: bigint): number {
    return Number(this.xlen === 32 ? BigInt.asUintN(32, value) : BigInt.asIntN(64, value));
  }

  unsigned(value: bigint): bigint {
    return this.xlen === 32 ? BigInt.asUintN(32, value) : BigInt.asUintN(64, value);
  }

  /** An address after arithmetic on it. */
  wrap(address: number): number {
    return this.xlen === 32 ? address >>> 0 : address;
  }

  /** Makes the current instruction the first of a batch, so that the models have seen all before it. */
  startBatch(): void {
    this.startsBatch = true;
    if (this.isMidBatch) throw new BatchBoundary();
  }

  save(): SavedState {
    const { pc, instret, stop, previousPc, jumpTarget, reservation } = this;
    const registers = this.arena.bytes.slice(0, LAYOUT.floatOn);
    const fields = saveState(this.control, this.environment, this.retries);
    const memory = this.mmu.save();
    const restore = (): void => {
      Object.assign(this, { pc, instret, stop, previousPc, jumpTarget, reservation });
      this.arena.bytes.set(registers);
      fields.restore();
      memory.restore();
      this.mmu.updateRegimes();
    };
    return { restore, bytes: registers.length + fields.bytes + memory.bytes };
  }

  private devicesIn(page: number): readonly Device[] {
    const devices = this.environment.devices.filter(
      ({ start, end }) => start < page + PAGE_SIZE && end > page,
    );
    return this.clint?.answersIn(page) ? [...devices, ...this.clint.registers] : devices;
  }
}

function asMemoryFault<T>(access: () => T): T {
  try {
    return access();
  } catch (error) {
    throw error instanceof Trap ? new MemoryFault(error.message) : error;
  }
}
