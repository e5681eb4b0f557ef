import type { Program } from '../program/program';
import { contains, type Range, rangeOf } from '../base/extent';
import { outsideState } from '../base/state';
import { A0, A1, A7 } from '../isa/registers';
import type { Device, Environment, HartState } from '../machine/environment';
import { FLOAT_REGISTERS } from '../machine/sites';
import type { Stop } from '../machine/stop';
import { Caller, type Result, type Service } from './caller';
import type { Call } from './calls/call';
import { isSemihostingCall, semihostingCall } from './calls/semihosting';
import { callsOf } from './calls/tables';
import { devicesOf } from './devices/devices';
import { exit, fault } from './halt';
import type { ProgramIo } from './io';
import { Imports } from './library/imports';
import { RETURN_ADDRESS, startUp } from './startup';
import { Errno } from './system/errno';
import { Process } from './system/process';

export interface EnvironmentOptions {
  /** Starting values for a lone function. From 32 on they are the bits of the f registers. */
  readonly registers?: ReadonlyMap<number, bigint>;
  /** The command line after the program's name. */
  readonly args?: readonly string[];
  /** The most bytes that all calls together may read and write in the program's memory. */
  readonly maxTransfer?: number;
}

/** The surroundings that the program's dialect gives it. */
export function createEnvironment(
  program: Program,
  io: ProgramIo,
  { registers = new Map(), args = [], maxTransfer = Infinity }: EnvironmentOptions = {},
): Environment {
  return new DialectEnvironment(new Process(program, io, args, maxTransfer), registers);
}

class DialectEnvironment implements Environment {
  readonly alignment: number;
  readonly devices: readonly Device[];
  private readonly calls: ReadonlyMap<number, Call>;
  private readonly imports: Imports;
  private readonly code: readonly Range[];
  private readonly numberRegister: number;

  constructor(
    private readonly process: Process,
    private readonly registers: ReadonlyMap<number, bigint>,
  ) {
    const { program, layout } = process;
    this.alignment = layout.alignment;
    this.devices = devicesOf(process);
    this.calls = outsideState(callsOf(program, process.files.io.folder !== undefined));
    this.imports = outsideState(new Imports(program));
    this.code = outsideState(program.sections.filter((section) => section.executable).map(rangeOf));
    this.numberRegister = program.dialect === 'venus' ? A0 : A7;
  }

  get answers(): number {
    return this.process.answers;
  }

  get printed(): number {
    return this.process.files.total.bytes;
  }

  get notes(): readonly string[] {
    return [...this.process.files.notes.values()];
  }

  start(hart: HartState): void {
    startUp(hart, this.process);
    for (const [register, value] of this.registers) {
      if (register < FLOAT_REGISTERS) hart.setX(register, value);
      else hart.setF(register - FLOAT_REGISTERS, value);
    }
    this.imports.start(new Caller(hart, this.process));
  }

  supplies(pc: number): boolean {
    return this.imports.holds(pc);
  }

  hasMemory(page: number): boolean {
    return this.process.heap.covers(page) || this.process.layout.ram.some((range) => contains(range, page));
  }

  /** A program ends without a call by returning from its entry, or by running out of code. */
  endsAt(pc: number): boolean {
    const { entryReturns, dialect, origin } = this.process.program;
    if (pc === RETURN_ADDRESS && entryReturns) return true;
    // A plain loop, since this is asked before each interpreted instruction.
    let isJustPastCode = false;
    for (const { start, end } of this.code) {
      if (start <= pc && pc < end) return false;
      isJustPastCode ||= pc === end;
    }
    return (dialect === 'ripes' || (isJustPastCode && origin === 'assembly')) && !this.imports.holds(pc);
  }

  end(hart: HartState): Stop {
    const { dialect, lines } = this.process.program;
    const exitCode = Number(BigInt.asUintN(8, hart.getX(A0)));
    if (hart.pc === RETURN_ADDRESS || dialect === 'venus') return { reason: 'exit', exitCode };
    if (dialect === 'rars' || dialect === 'ripes') return { reason: 'exit', exitCode: 0 };
    const remedy = dialect === 'qtrvsim' ? 'ebreak' : 'an exit call (li a7, 93 and ecall)';
    const message = `the program ran past its last instruction; end it with ${remedy}`;
    // No line is at the pc itself, so the fault goes on the last instruction.
    return { reason: 'fault', pc: lines.at(hart.pc - 1)?.address ?? hart.pc, message };
  }

  readsCounters(hart: HartState): boolean {
    return !this.imports.at(hart.pc) && this.calls.get(this.callNumber(hart))?.readsCounters === true;
  }

  call(hart: HartState): Stop | undefined {
    const imported = this.imports.at(hart.pc);
    if (imported) {
      const caller = new Caller(hart, this.process, A0, this.imports.floatAbi);
      return this.serve(caller, imported.run, `standard input with ${imported.name}`);
    }
    const number = this.callNumber(hart);
    const call = this.calls.get(number);
    const caller = new Caller(hart, this.process, this.numberRegister === A0 ? A1 : A0);
    return this.serve(caller, call?.run ?? (() => this.unknownCall(number)), call?.reads);
  }

  breakpoint(hart: HartState, hasHandler: boolean): Stop | 'trap' | undefined {
    const { dialect } = this.process.program;
    const caller = new Caller(hart, this.process);
    if (isSemihostingCall(hart)) return this.serve(caller, semihostingCall);
    if (dialect === 'qtrvsim') return this.serve(caller, () => exit(0));
    // The other course simulators only pause.
    return hasHandler || dialect === 'gnu' ? 'trap' : undefined;
  }

  useDevice(hart: HartState, access: () => void): Stop | undefined {
    return this.process.attempt(hart.pc, 'a character from the serial port', access);
  }

  dropFuture(): void {
    const { io, place } = this.process.files;
    io.folder?.dropFrom(place.offset);
  }

  private callNumber(hart: HartState): number {
    return Number(hart.getX(this.numberRegister));
  }

  private serve(caller: Caller, run: Service, reads = 'standard input'): Stop | undefined {
    const { stdin, total } = caller.files;
    return this.process.attempt(caller.hart.pc, reads, () => {
      const { writes } = total;
      const result = run(caller);
      if (total.writes === writes || stdin.position !== stdin.mark) this.process.answers++;
      if (result !== undefined) caller.hart.setX(A0, result);
    });
  }

  private unknownCall(number: number): Result {
    const { program, files } = this.process;
    if (program.dialect === 'venus') return files.print(`Invalid ecall ${number}`);
    const message = `there is no environment call ${number} (in a7) in the ${program.dialect} dialect`;
    if (program.dialect === 'rars' || program.dialect === 'ripes') fault(message);
    // C libraries try calls that a kernel may lack, and cope.
    if (program.origin === 'assembly') files.note('unknown call', `${message}; it returned -38`);
    return -Errno.ENOSYS;
  }
}
