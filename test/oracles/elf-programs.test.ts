import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readElf } from '../../server/src/formats/elf/read';
import { analyzeSource } from '../support/run';
import { boardPath, BUILDS, C_PROGRAMS, PICOLIBC, programPath, SAME_ARITHMETIC } from './c-programs';
import { Workshop } from './toolchain';

type Build = (typeof BUILDS)[number];

const MEMORY = {
  flash: 0x80000000,
  flash_size: 1 << 21,
  ram: 0x80200000,
  ram_size: 1 << 21,
  stack_size: 1 << 16,
};
const BARE_METAL = [
  ...['--specs=picolibc.specs', '--crt0=hosted', '-mcmodel=medany'],
  ...Object.entries(MEMORY).map(([name, value]) => `-Wl,--defsym=__${name}=${value}`),
];

function onBoard(linkerArgument: string, qemuFlags: string[]) {
  return (shop: Workshop, { program, flags, xlen }: Build) => {
    shop.gnu('gcc', ...flags, ...BARE_METAL, programPath(program), linkerArgument, '-lm', '-o', 'a.elf');
    return shop.qemuSystem('a.elf', xlen, qemuFlags);
  };
}

/** Each builds a.elf and runs it under qemu. */
const PLATFORMS = Object.entries({
  semihosting: onBoard('--oslib=semihost', [
    '-M',
    'virt',
    '-semihosting-config',
    'enable=on,chardev=console',
  ]),
  tohost: onBoard(boardPath('tohost'), ['-M', 'spike']),
  virt: onBoard(boardPath('virt'), ['-M', 'virt']),
  linux(shop: Workshop, { program, flags, xlen }: Build) {
    const libraries = `-L${PICOLIBC}/lib/${shop.gnu('gcc', ...flags, '-print-multi-directory').trim()}`;
    const sources = ['-isystem', `${PICOLIBC}/include`, programPath(program), boardPath('linux')];
    shop.gnu(
      'gcc',
      ...flags,
      '-nostdlib',
      '-Wl,--no-relax',
      ...sources,
      libraries,
      '-lc',
      '-lgcc',
      '-o',
      'a.elf',
    );
    return shop.qemu('a.elf', xlen);
  },
});

function expectSameAs({ stdout, status }: { stdout: string; status: number | null }, elf: Uint8Array) {
  expect(stdout.length).toBeGreaterThan(100);
  expect(analyzeSource(elf)).toMatchObject({ stdout, stop: { reason: 'exit', exitCode: status } });
}

test.each(BUILDS.map((build) => ({ ...build, platform: PLATFORMS[build.turn % 4][0] })))(
  '$program at -O$level for $march on $platform runs as under qemu',
  (build) => {
    const shop = new Workshop();
    expectSameAs(PLATFORMS[build.turn % 4][1](shop, build), shop.read('a.elf'));
  },
);

test.each(C_PROGRAMS)('%s with static glibc runs as under qemu', (program) => {
  const shop = new Workshop();
  shop.run('riscv64-linux-gnu-gcc', [
    '-O2',
    '-static',
    SAME_ARITHMETIC,
    programPath(program),
    '-lm',
    '-o',
    'a.elf',
  ]);
  expectSameAs(shop.qemu('a.elf', 64), shop.read('a.elf'));
});

test('a dynamic executable and an object file are refused by name', () => {
  const shop = new Workshop();
  shop.run('riscv64-linux-gnu-gcc', [programPath('text.c'), '-o', 'dynamic']);
  shop.run('riscv64-linux-gnu-gcc', [programPath('text.c'), '-c', '-o', 'object']);
  expect(() => readElf(shop.read('dynamic'), 'dynamic')).toThrow('dynamically linked');
  expect(() => readElf(shop.read('object'), 'object')).toThrow('relocatable');
});

test.each([
  ['gcc', '-gdwarf-2', '-O0'],
  ['gcc', '-gdwarf-4', '-O2'],
  ['gcc', '-gdwarf-5', '-O3'],
  ['clang', '-gdwarf-4', '-O1'],
  ['clang', '-gdwarf-5', '-O2'],
])('the lines of %s %s %s are those of addr2line', (compiler, dwarf, level) => {
  const shop = new Workshop();
  shop.write('text.c', readFileSync(programPath('text.c')));
  const flags = ['-march=rv64imac', '-mabi=lp64', '-mcmodel=medany', '-mno-relax'];
  const compile = [...flags, dwarf, level, '-isystem', `${PICOLIBC}/include`, '-c', 'text.c'];
  if (compiler === 'gcc') shop.gnu('gcc', ...compile);
  else shop.run('clang', ['--target=riscv64', ...compile]);
  shop.gnu('gcc', ...flags, ...BARE_METAL, '--oslib=semihost', '-gz', 'text.o', '-o', 'a.elf');

  const { program, problems } = readElf(shop.read('a.elf'), 'a.elf');
  const main = program.symbols.find(({ name }) => name === 'main')!;
  const addresses = Array.from({ length: main.size / 2 }, (_, i) => main.value + 2 * i);
  const expected = shop.gnu('addr2line', '-e', 'a.elf', ...addresses.map((address) => address.toString(16)));
  const lines = addresses
    .map((address) => program.sourceLines.at(address))
    .map((row) => row && `${row.file}:${row.line}`);
  expect(problems).toEqual([]);
  expect(lines).toEqual(
    expected
      .trim()
      .split('\n')
      .map((line) => /^.*:[1-9]\d*/.exec(line)?.[0]),
  );
});
