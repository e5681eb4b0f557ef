import { REGISTERS } from '../../../server/src/isa/registers';
import { RetiredBatch } from '../../../server/src/machine/batch';
import { createEnvironment } from '../../../server/src/environments/create';
import { Machine, type MachineOptions } from '../../../server/src/machine/machine';
import { jobOf, type Setup } from '../../support/run';

/** For each way in which the machine can execute an instruction. */
export const TIERS = [
  { tier: 'interpreted', translateAfter: Infinity },
  { tier: 'translated', translateAfter: 1 },
];

/** A machine for assembly text or an ELF file, with short ways to look at it. */
export function start(source: string | Uint8Array, options: Setup & MachineOptions = {}) {
  const { maxMemory, translateAfter, ...setup } = options;
  const { program, io } = jobOf(source, { dialect: 'gnu', ...setup });
  const written: Uint8Array[] = [];
  const environment = createEnvironment(program, { ...io, write: (_, bytes) => written.push(bytes.slice()) });
  const machine = new Machine(program, environment, { maxMemory, translateAfter });
  return {
    machine,
    program,
    output: () => Buffer.concat(written),
    x: (name: string) => machine.hart.getX(REGISTERS.get(name)!.number),
    at: (label: string) => program.symbols.find(({ name }) => name === label)!.value,
  };
}

/** The same, after the program has stopped. */
export function run(source: string | Uint8Array, options?: Setup & MachineOptions) {
  const started = start(source, options);
  started.machine.run(50_000_000);
  return { ...started, stop: started.machine.stop };
}

/** Copies of every batch up to the stop. */
export function batchesOf(machine: Machine, limit = Infinity) {
  const batch = new RetiredBatch();
  const batches = [];
  while (!machine.stop) {
    machine.run(limit, batch);
    const sites = [...batch.site.subarray(0, batch.count)];
    batches.push({
      first: batch.first,
      sites,
      pcs: sites.map((site) => machine.sites.pc[site]),
      values: [...batch.value.subarray(0, batch.count)],
      trap: batch.trap,
    });
  }
  return batches;
}
