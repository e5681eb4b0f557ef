import type { HartState } from '../../machine/environment';

const NANOSECONDS_PER_INSTRUCTION = 100;
/** 2025-01-01 00:00 UTC, in seconds. */
const START_OF_RUN = 1_735_689_600n;

/** Simulated time. It counts instructions, so it is the same in every run and under every model. */
export class Clock {
  private slept = 0n;

  /** Nanoseconds spent executing. */
  busy(hart: HartState): bigint {
    return BigInt(hart.instret) * BigInt(NANOSECONDS_PER_INSTRUCTION);
  }

  /** Nanoseconds since 1970. */
  now(hart: HartState): bigint {
    return START_OF_RUN * SECOND + this.slept + this.busy(hart);
  }

  sleep(nanoseconds: bigint): void {
    if (nanoseconds > 0n) this.slept += nanoseconds;
  }
}

export const MICROSECOND = 1000n;
export const MILLISECOND = 1000n * MICROSECOND;
export const SECOND = 1000n * MILLISECOND;
