import { join } from 'node:path';
import { cpuSeconds, hunch, output } from './process';

const BUDGET = ['--max-instructions', '1000000000'];
const JOBS = [['run'], ['analyze', '--predictor', 'gshare'], ['analyze', '--preset', 'cva6']];
const PROGRAMS = { coin_toss: [64], collatz: [32, 64], memory: [32, 64], calls: [32, 64], float: [32, 64] };

/** Each job's CPU time beside that of qemu-user, on the same ELF file. */
export function measureSpeed(scratch: string) {
  const rows = [['program', 'instructions', 'qemu', ...JOBS.map((job) => `\`${job.join(' ')}\``)]];
  for (const [name, widths] of Object.entries(PROGRAMS)) {
    for (const xlen of widths) {
      const elf = assembleProgram(scratch, name, xlen);
      const { status } = output([`qemu-riscv${xlen}`, elf]);
      const { instructions } = JSON.parse(output(hunch('analyze', elf, '--json', ...BUDGET)).stdout);
      const qemu = cpuSeconds([`qemu-riscv${xlen}`, elf], status);
      const cells = JOBS.map(([command, ...flags]) => {
        const seconds = cpuSeconds(hunch(command, elf, ...flags, ...BUDGET), command === 'run' ? status : 0);
        return `${seconds.toFixed(2)} s, ${(seconds / qemu).toFixed(1)}×`;
      });
      rows.push([
        `${name}, RV${xlen}`,
        `${Math.round(instructions / 1e6)} M`,
        `${qemu.toFixed(3)} s`,
        ...cells,
      ]);
    }
  }
  return rows;
}

export function assembleProgram(scratch: string, name: string, xlen: number) {
  const elf = join(scratch, `${name}${xlen}.elf`);
  output(hunch('assemble', join(__dirname, 'programs', `${name}.s`), '--march', `rv${xlen}g`, '-o', elf));
  return elf;
}
