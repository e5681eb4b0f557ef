import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../../server/src/assembler/assemble';
import { analyzeSource } from '../../support/run';
import { HEADERS } from '../c-programs';
import { Workshop } from '../toolchain';
import { assembleAsGnu, expectSameAsGnu } from './compare';

const FIXTURES = join(import.meta.dirname, 'fixtures');
const FOLDERS = [join(import.meta.dirname, '../programs'), FIXTURES];
const SOURCES = FOLDERS.flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /\.c(pp)?$/.test(name))
    .map((name) => [name, join(folder, name)]),
);

/** Harmless to C. */
const NO_CPP_LIBRARY = '-fno-rtti -fno-exceptions -fno-threadsafe-statics';

const BUILDS = [
  ['gcc', 'rv32im', '-O0'],
  ['gcc', 'rv64gc', '-O1 -mcmodel=medany'],
  ['gcc', 'rv32gc_zba_zbb_zbs', '-O2 -ffunction-sections -fdata-sections'],
  ['gcc', 'rv64gc', '-O3 -mcmodel=medany -mexplicit-relocs'],
  ['gcc', 'rv32imac', '-Os -msave-restore'],
  ['clang', 'rv64gc', '-O0'],
  ['clang', 'rv32imac', '-O1 -mcmodel=medany'],
  ['clang', 'rv64gc_zba_zbb_zbs', '-O2'],
  ['clang', 'rv32gc', '-O3 -ffunction-sections'],
  ['clang', 'rv64im', '-Oz'],
  ['clang', 'rv32imf', '-Os'],
];

const POSITION_INDEPENDENT_BUILDS = [
  ['gcc', 'rv32imac', '-O0 -fPIC'],
  ['gcc', 'rv64gc', '-O2 -fPIE'],
  ['gcc', 'rv64gc', '-Os -fPIC -mexplicit-relocs'],
  ['clang', 'rv64gc', '-O1 -fPIC'],
  ['clang', 'rv32gc', '-O3 -fPIE'],
];

function compile(shop: Workshop, compiler: string, march: string, flags: string, path: string) {
  const xlen = march.slice(2, 4);
  const abi = `${xlen === '32' ? 'ilp32' : 'lp64'}${march.includes('g') ? 'd' : ''}`;
  const common = [
    `-march=${march}`,
    `-mabi=${abi}`,
    '-mno-relax',
    '-S',
    '-g',
    ...flags.split(' '),
    ...HEADERS,
    '-o',
    '-',
    path,
  ];
  if (compiler === 'gcc') return shop.gnu('gcc', ...common);
  const { status, stdout, stderr } = shop.run('clang', [`--target=riscv${xlen}`, '-fno-addrsig', ...common]);
  expect(status, stderr).toBe(0);
  return stdout;
}

/**
 * Takes out what Hunch leaves undone on purpose because no program can
 * tell: ld's merging of equal constants, and the tables for unwinding.
 */
function plain(assembly: string) {
  return (
    assembly
      .replace(/"aMS?",@progbits,\d+/g, '"a",@progbits')
      .replace(/^\s*\.cfi_.*/gm, '')
      // GNU as 2.40 refuses these, which clang writes in its debugging sections.
      .replace(/\.uleb128 \.L.*/g, '.uleb128 0')
  );
}

/** Defines what the C library would. */
function missingDefinitions(shop: Workshop, source: string, march: string) {
  shop.write('unit.s', source);
  shop.gnu('as', `-march=${march}`, '-o', 'unit.o', 'unit.s');
  const missing = shop.gnu('readelf', '-sW', 'unit.o').matchAll(/(\w+) +GLOBAL +\w+ +UND (\S+)/g);
  const definitions = [...missing].map(([, type, name]) =>
    type === 'TLS' ? `.section .tdata, "awT"\n${name}: .word 0` : `.text\n${name}: ret`,
  );
  return `\n${definitions.join('\n')}\n`;
}

describe.each(SOURCES)('%s', (name, path) => {
  // The small files get every build, and the others share them out.
  const turn = SOURCES.findIndex(([other]) => other === name);
  const builds = BUILDS.filter((_, i) => path.startsWith(FIXTURES) || i % 2 === turn % 2);
  test.each(builds)('%s -march=%s %s gives the bytes of GNU as and ld', (compiler, march, flags) => {
    const shop = new Workshop();
    // The other models go through the global offset table, which the builds below cover.
    const assembly = compile(shop, compiler, march, `${flags} -ftls-model=local-exec`, path);
    const definitions = missingDefinitions(shop, plain(assembly), march);
    const program = expectSameAsGnu(shop, plain(assembly) + definitions, march, ['-e', 'main']);
    const untouched = assemble([{ path: 'program.s', text: assembly + definitions }]);
    expect(untouched.problems).toEqual([]);
    expect(untouched.program.sections).toEqual(program.sections);

    const rows = untouched.program.sourceLines.rows
      .filter(({ file }) => file === path)
      .filter((_, i) => i % 10 === 0);
    const addresses = rows.map(({ address, size }) => (address + size - 2).toString(16));
    const lines = shop.gnu('addr2line', '-e', 'program.elf', ...addresses).matchAll(/:(\d+|\?)/g);
    expect(rows.length).toBeGreaterThan(0);
    if (compiler === 'gcc')
      expect(rows.map(({ line }) => line)).toEqual([...lines].map(([, line]) => Number(line)));
  });
});

/** The order of the global offset table is ld's own affair, so these are held against GNU as alone, and run. */
describe.each(['linkage.c', 'classes.cpp'])('%s, position-independent', (name) => {
  const path = join(FIXTURES, name);
  let status: number | null | undefined;

  test.each(POSITION_INDEPENDENT_BUILDS)('%s -march=%s %s', (compiler, march, flags) => {
    const shop = new Workshop();
    const assembly = compile(shop, compiler, march, `${flags} ${NO_CPP_LIBRARY}`, path);
    const source = plain(assembly) + missingDefinitions(shop, plain(assembly), march);
    const elf = shop.link(source, march, ['-Ttext=0x20000', '-e', 'main', '--emit-relocs']);
    const theirs = shop.section(elf, '.text');
    const ours = assembleAsGnu(source, march).sections.find((section) => section.name === '.text')!.bytes;
    const relocations = shop.gnu('objdump', '-r', '-j', '.text', elf);
    for (const [, offset] of relocations.matchAll(/^(\w+) R_RISCV_\w*(?:HI20|LO12)/gm)) {
      const at = parseInt(offset, 16);
      for (const bytes of [ours, theirs]) bytes.fill(0, at + 1, at + 4)[at] &= 0x7f;
    }
    expect(Buffer.from(ours).toString('hex')).toBe(Buffer.from(theirs).toString('hex'));

    if (status === undefined) {
      shop.write('host.s', compile(shop, 'gcc', 'rv64gc', `-O0 ${NO_CPP_LIBRARY}`, path));
      shop.run('riscv64-linux-gnu-gcc', ['-static', 'host.s', '-o', 'host.elf']);
      ({ status } = shop.qemu('host.elf', 64));
    }
    expect(analyzeSource(assembly).stop).toEqual({ reason: 'exit', exitCode: status });
  });
});
