import type { Stop } from './stop';

/** The hart as environments and debuggers see it. Convenient rather than fast. */
export interface HartState {
  readonly xlen: 32 | 64;
  pc: number;
  /** Instructions retired so far. */
  readonly instret: number;
  /** From the run's timing model; reading it ends no batch, so see `Environment.readsCounters`. */
  readonly cycles: number;
  /** Signed. */
  getX(register: number): bigint;
  setX(register: number, value: bigint | number): void;
  /** An integer register as an address. */
  getAddress(register: number): number;
  /** All 64 bits, unsigned, with a single NaN-boxed. */
  getF(register: number): bigint;
  setF(register: number, bits: bigint): void;
  /** By virtual address. Both throw a MemoryFault where a load or store would trap. */
  read(address: number, length: number): Uint8Array;
  write(address: number, bytes: Uint8Array): void;
}

/** Thrown from an environment call, it becomes a fault on the `ecall`'s line. */
export class MemoryFault extends Error {}

/**
 * What surrounds the hart: a course simulator, Linux or a bare board. It is saved and restored with the
 * machine, so its state is in ordinary fields.
 */
export interface Environment {
  /** Sets the starting registers and stack, after the sections are loaded. */
  start(hart: HartState): void;
  /** Whether the 4 KiB page at this address, outside the sections, is memory. Asked on each touch until it says yes. */
  hasMemory(page: number): boolean;
  /** A load or store traps unless it is aligned to its own size, or to this many bytes if that is less. */
  readonly alignment: number;
  readonly devices: readonly Device[];
  /** Whether the instruction at this address belongs to the supplied C library. */
  supplies(pc: number): boolean;
  /** Whether reaching this address ends the run. It must depend on the address alone. */
  endsAt(pc: number): boolean;
  /** Called in place of the instruction at such an address. Nothing retires. */
  end(hart: HartState): Stop;
  /** Whether the `ecall` at the pc would read `hart.cycles`, so that the batch must end before it. */
  readsCounters(hart: HartState): boolean;
  /** An `ecall` with no trap handler installed. It retires, unless there is a stop other than `exit`. */
  call(hart: HartState): Stop | undefined;
  /** An `ebreak`, handler or not: 'trap' raises the exception, and anything else is as for `call`. */
  breakpoint(hart: HartState, hasHandler: boolean): Stop | 'trap' | undefined;
  /** Makes a load or store of a device, which retires or not as a `call` does. */
  useDevice(hart: HartState, access: () => void): Stop | undefined;
  /** To be called when a debugger changes the present: the calls that came after it will be made anew. */
  dropFuture(): void;
  /** Rises whenever the program has been told something, such as input or the time. Printing leaves it alone. */
  readonly answers: number;
  /** The bytes written to standard output and standard error. */
  readonly printed: number;
  /** For the user: why calls failed that the program may not have checked. */
  readonly notes: readonly string[];
}

/** Loads and stores from physical address `start` up to, not including, `end` go to the device instead of memory. */
export interface Device {
  readonly start: number;
  readonly end: number;
  load(hart: HartState, address: number): bigint;
  store(hart: HartState, address: number, width: number, value: bigint): void;
}
