import { expect, test } from 'vitest';
import { analyzeSource } from '../support/run';
import { BUILDS, C_PROGRAMS, HEADERS, programPath, SAME_ARITHMETIC } from './c-programs';
import { Workshop } from './toolchain';

const withGlibc = new Map<string, object>();

/** Holds the compiler's a.s, run with the supplied library, against the program linked with glibc under qemu. */
function check(shop: Workshop, program: string) {
  if (!withGlibc.has(program)) {
    shop.run('riscv64-linux-gnu-gcc', [
      '-static',
      SAME_ARITHMETIC,
      programPath(program),
      '-lm',
      '-o',
      'a.elf',
    ]);
    const { stdout, status } = shop.qemu('a.elf', 64);
    withGlibc.set(program, { stdout, stop: { reason: 'exit', exitCode: status } });
  }
  const report = analyzeSource(shop.read('a.s'));
  expect(report.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(report).toMatchObject(withGlibc.get(program)!);
}

const compiling = (program: string) => ['-S', programPath(program), '-o', 'a.s'];

test.each(BUILDS)('gcc -S of $program at -O$level for $march', ({ program, flags }) => {
  const shop = new Workshop();
  shop.gnu('gcc', ...flags, ...HEADERS, ...compiling(program));
  check(shop, program);
});

test.each(BUILDS.filter(({ turn }) => turn % 2 === 0))(
  'clang -S of $program at -O$level for $march',
  ({ program, flags, xlen }) => {
    const shop = new Workshop();
    shop.run('clang', [`--target=riscv${xlen}`, ...flags, ...HEADERS, ...compiling(program)]);
    check(shop, program);
  },
);

test.each(['rv32imac', 'rv64imac'])('gcc -S -Os -msave-restore for %s', (march) => {
  const shop = new Workshop();
  const target = [`-march=${march}`, `-mabi=${march.startsWith('rv32') ? 'ilp32' : 'lp64'}`];
  shop.gnu('gcc', '-Os', '-msave-restore', ...target, ...HEADERS, ...compiling('sorting.c'));
  expect(String(Buffer.from(shop.read('a.s')))).toContain('__riscv_save_');
  check(shop, 'sorting.c');
});

test.each(C_PROGRAMS)("gcc -S of %s with glibc's headers, hardened", (program) => {
  const shop = new Workshop();
  const hardening = ['-O2', '-D_FORTIFY_SOURCE=2', '-fstack-protector-all'];
  shop.run('riscv64-linux-gnu-gcc', [...hardening, SAME_ARITHMETIC, ...compiling(program)]);
  check(shop, program);
});
