import type { Device } from '../environment';
import type { Hart } from '../hart';
import { pageOf } from '../memory/arena';

/** Where qemu, Spike and SiFive's chips have the timer, and where QtRvSim has it. */
const USUAL_BASE = 0x2000000;
const QTRVSIM_BASE = 0xfffd0000;

/** The timer and software-interrupt registers, `mtime`, `mtimecmp` and `msip`. Time counts instructions. */
export class Clint {
  readonly registers: readonly Device[];
  /** For each page of registers, whether it was memory from the start, as all is in some dialects. */
  private readonly pages: ReadonlyMap<number, boolean>;

  constructor(
    private readonly hart: Hart,
    isQtRvSim: boolean,
  ) {
    const { control, environment } = hart;
    const bases = isQtRvSim ? [USUAL_BASE, QTRVSIM_BASE, QTRVSIM_BASE - 2 ** 32] : [USUAL_BASE];
    this.registers = bases
      .flatMap((base) => [
        register(base, 4, {
          get: () => BigInt(control.msip),
          set: (value) => (control.msip = (value & 1n) === 1n),
        }),
        register(base + 0x4000, 8, {
          get: () => control.mtimecmp,
          set: (value) => (control.mtimecmp = value),
        }),
        register(base + 0xbff8, 8, { get: () => timeOf(hart), set: (value) => setTime(hart, value) }),
      ])
      .filter(({ start }) => !hart.mmu.memory.inSection(pageOf(start)));
    this.pages = new Map(
      this.registers.map(({ start }) => [pageOf(start), environment.hasMemory(pageOf(start))]),
    );
  }

  /** Whether a page has registers. A heap that grows over them takes their place. */
  answersIn(page: number): boolean {
    const wasMemory = this.pages.get(page);
    return wasMemory !== undefined && (wasMemory || !this.hart.environment.hasMemory(page));
  }
}

export function timeOf({ instret, control }: Hart): bigint {
  return BigInt.asUintN(64, BigInt(instret) + control.timeOffset);
}

export function setTime({ instret, control }: Hart, time: bigint): void {
  control.timeOffset = time - BigInt(instret);
}

/** How many more instructions retire before the timer is pending; 0 or less if it is. */
export function untilTimer(hart: Hart): number {
  return Number(hart.control.mtimecmp - timeOf(hart));
}

/** A register that may be read and written in parts, as RV32 must. */
function register(
  start: number,
  size: number,
  { get, set }: { get(): bigint; set(value: bigint): void },
): Device {
  return {
    start,
    end: start + size,
    load: (_, address) => get() >> BigInt(8 * (address - start)),
    store(_, address, width, value) {
      const shift = BigInt(8 * (address - start));
      const mask = BigInt.asUintN(8 * width, -1n) << shift;
      set(BigInt.asUintN(64, (get() & ~mask) | (value << shift)));
    },
  };
}
