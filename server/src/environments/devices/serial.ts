import type { Device, HartState } from '../../machine/environment';
import { Halt } from '../halt';
import type { Process } from '../system/process';
import { END } from '../system/stream';

/** A program that polls this often after the end of its input is waiting for more. */
const PATIENCE = 100_000;

/** A console that the program polls. It can always send. */
abstract class SerialPort implements Device {
  readonly end: number;
  private emptyPolls = 0;

  constructor(
    private readonly process: Process,
    readonly start: number,
    size: number,
  ) {
    this.end = start + size;
  }

  protected abstract read(offset: number): number;
  abstract store(hart: HartState, address: number, width: number, value: bigint): void;

  load(_hart: HartState, address: number): bigint {
    return BigInt(this.read(address - this.start));
  }

  protected hasInput(): boolean {
    const ready = this.process.files.stdin.peek() !== END;
    this.process.answers++;
    this.emptyPolls = ready ? 0 : this.emptyPolls + 1;
    if (this.emptyPolls > PATIENCE) throw new Halt('input ended');
    return ready;
  }

  protected receive(): number {
    return this.hasInput() ? this.process.files.stdin.next() : 0;
  }

  protected send(value: bigint): void {
    this.process.files.stdout.write(Uint8Array.of(Number(value & 0xffn)));
  }
}

/** The four words of RARS's keyboard and display and of QtRvSim's serial port: status and data, in and out. */
export class CourseConsole extends SerialPort {
  constructor(process: Process, start: number) {
    super(process, start, 16);
  }

  protected read(offset: number): number {
    if (offset === 0) return Number(this.hasInput());
    return offset === 4 ? this.receive() : Number(offset === 8);
  }

  store(_hart: HartState, address: number, _width: number, value: bigint): void {
    if (address - this.start === 12) this.send(value);
  }
}

const DATA = 0;
const INTERRUPT_STATUS = 2;
const LINE_CONTROL = 3;
const LINE_STATUS = 5;
const DIVISOR_LATCH = 0x80;
const TRANSMITTER_EMPTY = 0x60;

/** The 16550 of qemu's `virt` board, without interrupts. */
export class Uart extends SerialPort {
  private readonly registers = new Uint8Array(8);
  private polledSinceSending = false;

  constructor(process: Process) {
    super(process, 0x1000_0000, 8);
  }

  protected read(offset: number): number {
    if (this.isData(offset)) return this.receive();
    if (offset === INTERRUPT_STATUS) return 1;
    if (offset !== LINE_STATUS) return this.registers[offset];
    // One poll comes before each byte sent, and must not wait for input. Only a second is after input.
    const wantsInput = this.polledSinceSending;
    this.polledSinceSending = true;
    return TRANSMITTER_EMPTY | Number(wantsInput && this.hasInput());
  }

  store(_hart: HartState, address: number, _width: number, value: bigint): void {
    const offset = address - this.start;
    this.polledSinceSending = false;
    if (this.isData(offset)) this.send(value);
    else this.registers[offset] = Number(value & 0xffn);
  }

  private isData(offset: number): boolean {
    return offset === DATA && !(this.registers[LINE_CONTROL] & DIVISOR_LATCH);
  }
}
