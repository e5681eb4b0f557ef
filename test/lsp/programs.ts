import { afterAll, afterEach, beforeAll } from 'vitest';
import { TestClient, type Setup } from './client';

export const EXIT = '  li a0, 0\n  li a7, 93\n  ecall\n';

/** With two-bit counters from 00, its branch misses twice while warming up and once on leaving. */
export const loop = (trips: number) =>
  `_start:\n  li t0, ${trips}\nloop:\n  addi t0, t0, -1\n  bnez t0, loop\n${EXIT}`;

/** The `beqz` on line 4, from 0, goes taken, not taken, taken… */
export const alternating = (trips = 50) =>
  `_start:\n  li t0, ${trips}\nloop:\n  andi t1, t0, 1\n  beqz t1, even\n  nop\neven:\n  addi t0, t0, -1\n  bnez t0, loop\n${EXIT}`;

export const ENDLESS =
  '# hunch: max-instructions=1e12\n_start:\nspin:\n  addi t0, t0, 1\n  bgez zero, spin\n';

/** One server for all the tests of a file, or of a `describe`. */
export function serverFor(setup?: Setup) {
  const server = {} as { client: TestClient };
  beforeAll(async () => void (server.client = await TestClient.start(setup)));
  afterEach(() => server.client.closeAll());
  afterAll(async () => void (await server.client.stop()));
  return server;
}
