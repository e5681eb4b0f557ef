import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HUNCH } from '../support/paths';
import { Workshop } from './toolchain';

const NAMES = ['one', 'two', 'three', 'missing/four'];
/** O_CREAT, O_EXCL, O_TRUNC and O_APPEND, with each kind of access. */
const FLAGS = [0, 1, 2, 0x41, 0x42, 0xc1, 0xc2, 0x201, 0x241, 0x242, 0x401, 0x441, 0x442];
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz'.repeat(2);

/** Random file calls. It prints every result and all that it has read, and then ends without closing anything. */
function randomProgram(seed: number, ending: string) {
  const below = (bound: number) => (seed = (seed * 48271) % 0x7fffffff) % bound;
  const name = () => `name${below(NAMES.length)}`;
  const file = () => 3 + below(5);
  const text = () => `text+${below(26)}`;
  const calls = [
    () => [56, -100, name(), FLAGS[below(FLAGS.length)], 0o644],
    () => [57, file()],
    () => [62, file(), below(40) - 8, below(3)],
    () => [63, file(), 'buffer', below(24)],
    () => [64, file(), text(), below(24)],
    () => [64, file(), text(), below(24)],
    () => [66, file(), 'vectors', 2],
    () => [67, file(), 'buffer', below(24), below(30)],
    () => [68, file(), text(), 1 + below(24), below(30)],
    () => [46, file(), below(30)],
    () => (below(2) ? [35, -100, name(), 0] : [276, -100, name(), -100, name(), 0]),
  ];
  const body = Array.from({ length: 400 }, () => {
    const [number, ...args] = calls[below(calls.length)]();
    const loads = args.map((arg, i) => `${typeof arg === 'number' ? 'li' : 'la'} a${i}, ${arg}`);
    return [...loads, `li a7, ${number}`, 'ecall', 'jal show'].join('\n');
  });
  return `.data
    ${NAMES.map((name, i) => `name${i}: .string "${name}"`).join('\n')}
    text: .ascii "${ALPHABET}"
    .balign 8
    vectors: .dword text, 3, text + 10, 2
    result: .dword 0
    buffer: .space 24
    .text
    show: la a1, result\n sd a0, (a1)\n li a0, 1\n li a2, 32\n li a7, 64\n ecall\n ret
    .globl _start
    _start: ${body.join('\n')}
    ${ending}\n`;
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])('random file calls do what they do under qemu-user, seed %i', (seed) => {
  const shop = new Workshop();
  const elf = shop.link(randomProgram(seed, seed % 2 ? 'li a7, 93\necall' : 'ld a0, (zero)'), 'rv64i');
  const outcome = (folder: string, ...command: string[]) => {
    mkdirSync(shop.path(folder));
    writeFileSync(shop.path(`${folder}/one`), 'the old text');
    const { bytes } = shop.run('sh', ['-c', 'ulimit -c 0; cd "$0"; exec "$@"', folder, ...command, elf]);
    const files = readdirSync(shop.path(folder)).map((name) => [
      name,
      readFileSync(shop.path(`${folder}/${name}`), 'latin1'),
    ]);
    return { printed: Buffer.from(bytes).toString('hex').match(/.{64}/g), files };
  };
  const expected = outcome('qemu', 'qemu-riscv64');
  expect(expected.printed).toHaveLength(400);
  expect(outcome('run', process.execPath, HUNCH, 'run', '--folder', '.')).toEqual(expected);
  expect(outcome('analyze', process.execPath, HUNCH, 'analyze', '--folder', '.').files).toEqual(
    expected.files,
  );
});
