import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cpuSeconds, hunch, peakMebibytes } from './process';
import { assembleProgram } from './speed';

const TRACE_BRANCHES = 20_000_000;

/** Big sources, long traces and long runs, each as a whole process. */
export function measureScaling(scratch: string) {
  const file = (name: string, text: string) => {
    writeFileSync(join(scratch, name), text);
    return join(scratch, name);
  };
  const assembling = (lines: number) =>
    cpuSeconds(
      hunch('assemble', file('big.s', compilerOutput(lines)), '-o', join(scratch, 'big.elf')),
    ).toFixed(2);
  const trace = file('trace.txt', textTrace(TRACE_BRANCHES / 20).repeat(20));
  const rate = (command: string) =>
    `${(TRACE_BRANCHES / 1e6 / cpuSeconds(hunch(command, trace, '--predictor', 'gshare'))).toFixed(1)} M branches/s`;
  const elf = assembleProgram(scratch, 'coin_toss', 64);
  const memory = (count: string) =>
    `${peakMebibytes('analyze', elf, '--max-instructions', count).toFixed(0)} MiB`;
  return [
    ['job', 'figure'],
    ['assemble 100,000 lines of compiler output', `${assembling(100_000)} s`],
    ['assemble 1,000,000 lines', `${assembling(1_000_000)} s`],
    ['`compare` with gshare on a text trace', rate('compare')],
    ['`analyze` with gshare on it, causes included', rate('analyze')],
    ['peak memory of `analyze`, 20 million instructions', memory('2e7')],
    ['peak memory, 200 million instructions', memory('2e8')],
  ];
}

/** Functions shaped like those of `gcc -O1 -S -g`, each with its own labels and string. */
function compilerOutput(lines: number) {
  const fn = (i: number) => `\t.section\t.rodata.str1.8,"aMS",@progbits,1
\t.align\t3
.LC${i}:
\t.string\t"item ${i}: %d\\n"
\t.text
\t.align\t1
\t.globl\tf${i}
\t.type\tf${i}, @function
f${i}:
\t.loc 1 ${i + 1} 1
\t.cfi_startproc
\taddi\tsp,sp,-32
\t.cfi_def_cfa_offset 32
\tsd\tra,24(sp)
\tsd\ts0,16(sp)
\tli\ts0,${i * 977}
\tble\ta1,zero,.L${2 * i + 1}
\tslli\ta1,a1,2
\tadd\ta1,a0,a1
.L${2 * i}:
\t.loc 1 ${i + 1} 9 discriminator 3
\tlw\ta5,0(a0)
\taddw\ts0,a5,s0
\taddi\ta0,a0,4
\tbne\ta0,a1,.L${2 * i}
.L${2 * i + 1}:
\tlui\ta0,%hi(.LC${i})
\taddi\ta0,a0,%lo(.LC${i})
\tmv\ta1,s0
\tcall\tf${i >> 1}
\tld\tra,24(sp)
\tld\ts0,16(sp)
\taddi\tsp,sp,32
\tjr\tra
\t.cfi_endproc
\t.size\tf${i}, .-f${i}
`;
  const count = Math.ceil(lines / (fn(0).split('\n').length - 1));
  const head = '\t.file 1 "big.c"\n\t.attribute arch, "rv64i2p1_m2p0_c2p0"\n\t.globl _start\n_start:\n';
  return head + Array.from({ length: count }, (_, i) => fn(i)).join('');
}

/** Passes through 2,000 branches in runs of 20: most are biased, and one in ten is a coin toss. */
function textTrace(branches: number) {
  let seed = 1;
  const random = () => (seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) / 2 ** 32;
  let first = 0;
  return Array.from({ length: branches }, (_, i) => {
    if (i % 20 === 0) first = 20 * Math.floor(100 * random() ** 3);
    const branch = first + (i % 20);
    const chance = branch % 10 === 0 ? 0.5 : branch % 3 === 0 ? 0.02 : 0.98;
    return `${(0x400000 + 28 * branch).toString(16)} ${random() < chance ? 't' : 'n'}\n`;
  }).join('');
}
