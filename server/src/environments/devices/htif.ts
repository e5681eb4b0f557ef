import type { Device, HartState } from '../../machine/environment';
import { exit } from '../halt';
import { Errno } from '../system/errno';
import { ProgramMemory } from '../system/memory';
import type { Process } from '../system/process';

/** The top 16 bits of a request: a device and a command. */
const SYSTEM_CALL = 0x0000n;
const PUT_CHARACTER = 0x0101n;
const WRITE = 64;
const EXIT = 93;

/** Spike's host interface: a 64-bit request stored to `tohost` ends the run, prints or makes a system call. */
export class Htif implements Device {
  readonly end: number;
  /** On RV32 a request arrives in halves, in either order. */
  private request = 0n;

  constructor(
    private readonly process: Process,
    readonly start: number,
    private readonly fromhost: number | undefined,
  ) {
    this.end = start + 8;
  }

  load(): bigint {
    return 0n;
  }

  store(hart: HartState, address: number, width: number, value: bigint): void {
    const isFirstHalf = width < 8 && this.request === 0n;
    this.request |= BigInt.asUintN(8 * width, value) << BigInt(8 * (address - this.start));
    if (this.request === 0n || (isFirstHalf && storeFollows(hart))) return;
    const request = this.request;
    this.request = 0n;
    this.serve(new ProgramMemory(hart), request);
  }

  private serve(memory: ProgramMemory, request: bigint): void {
    const [command, payload] = [request >> 48n, Number(BigInt.asUintN(48, request))];
    if (command === PUT_CHARACTER) this.process.files.stdout.write(Uint8Array.of(payload % 256));
    if (command !== SYSTEM_CALL) return;
    if (payload % 2 === 1) exit((payload - 1) / 2);
    // An even payload points to the call's number and arguments; the result replaces the number.
    const [number, first, buffer, length] = [0, 8, 16, 24].map((at) => memory.word(payload + at));
    if (number === EXIT) exit(first);
    const result =
      number === WRITE ? this.process.files.write(first, memory.read(buffer, length)) : -Errno.ENOSYS;
    memory.setInteger(payload, 8, result);
    if (this.fromhost !== undefined) memory.setInteger(this.fromhost, 8, 1);
  }
}

const LOOK_AHEAD = 4;

/**
 * Whether another `sw` comes soon, before any jump. Many programs store only the low half of a request and
 * then spin, so the first half must be served at once unless the second is on its way.
 */
function storeFollows(hart: HartState): boolean {
  const memory = new ProgramMemory(hart);
  for (let pc = hart.pc, i = 0; i <= LOOK_AHEAD; i++) {
    const bits = Number(memory.integer(pc, 2));
    const isCompressed = (bits & 3) !== 3;
    const isStore = isCompressed ? (bits & 0xe003) === 0xc000 : (bits & 0x707f) === 0x2023;
    const isJump = isCompressed ? (bits & 0x8003) === 0x8001 && bits >= 0xa000 : (bits & 0x60) === 0x60;
    if (i > 0 && (isStore || isJump)) return isStore;
    pc += isCompressed ? 2 : 4;
  }
  return false;
}
