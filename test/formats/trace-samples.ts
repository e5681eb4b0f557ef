import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTrace } from '../../server/src/formats/traces/read';
import { KIND_NAMES } from '../../server/src/machine/sites';

/** `400 t` and `404 n`, as the bzip2 and xz commands compress them. */
export const BZIP2 = Buffer.from(
  '425a683931415926535948af0e7500000459800010400044000001040020002129a36a0c02aa42513c5dc914e1424122bc39d4',
  'hex',
);
export const XZ = Buffer.from(
  'fd377a585a000004e6d6b446020021010c0000008f98419c01000b34303020740a343034206e0a009e1a6fc8ae1ce31b' +
    '0001240ca618d8d81fb6f37d010000000004595a',
  'hex',
);

/**
 * A made-up trace, packed by bzip2 and by xz. It is long enough for them to find repeats: branch i of 200 is at
 * 0x400 + 4 (i² mod 23), and taken unless 3 divides i.
 */
export const SQUARES = ['bz2', 'xz'].map((suffix) =>
  readFileSync(join(import.meta.dirname, `fixtures/squares.${suffix}`)),
);

function u64(value: number | bigint) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return [...bytes];
}

const [SP, FLAGS, IP, OTHER] = [6, 25, 26, 3];

/** One of each kind of branch, the conditional one both ways, between two other instructions. */
export function champSimSample(size: 64 | 96 = 64) {
  const records: [pc: number, taken: number, writes: number[], reads: number[]][] = [
    [0x100, 0, [OTHER], [OTHER]],
    [0x104, 0, [IP], [IP, FLAGS]],
    [0x106, 1, [IP], [OTHER, IP]],
    [0x200, 0, [IP], []],
    [0x300, 1, [IP], [OTHER]],
    [0x400, 1, [SP, IP], [IP, SP]],
    [0x500, 1, [IP, SP], [SP, IP, OTHER]],
    [0x600, 1, [SP, IP], [SP]],
    [0x505, 0, [], []],
  ];
  return Buffer.concat(
    records.map(([pc, taken, writes, reads]) => {
      const record = Buffer.alloc(size);
      record.set([...u64(pc), Number(writes.includes(IP)), taken, ...writes]);
      record.set(reads, size === 64 ? 12 : 14);
      return record;
    }),
  );
}

/** A load of a vector, a store, then a branch of each class. The records start at 0, 39, 63 and 75. */
export const CBP_SAMPLE = Buffer.from([
  ...[...u64(0x100), 1, ...u64(0x8000), 16, 0, 1, 2, 1, 32, ...u64(1), ...u64(2)],
  ...[...u64(0x104), 2, ...u64(0x8000), 8, 0, 0, 2, 1, 2, 0],
  ...[...u64(0x108), 3, 0, 0, 0],
  ...[...u64(0x10c), 3, 1, ...u64(0x200), 1, 64, 0],
  ...[...u64(0x200), 4, 1, ...u64(0x300), 0, 0],
  ...[...u64(0x300), 5, 1, ...u64(0x400), 1, 7, 0],
  ...[...u64(0x400), 9, 1, ...u64(0x500), 0, 1, 30, ...u64(0x404)],
  ...[...u64(0x500), 10, 1, ...u64(0x600), 1, 7, 1, 30, ...u64(0x504)],
  ...[...u64(0x600), 11, 1, ...u64(0xffffffff80000504n), 1, 30, 0],
]);

export async function* inChunks(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Each branch as `pc outcome target kind`. */
export async function branchesOf(content: string | Uint8Array, chunkSize = 1 << 16) {
  const rows: string[] = [];
  let instructions: number | undefined;
  for await (const batch of readTrace(inChunks(Buffer.from(content), chunkSize), 'trace')) {
    if (batch.instructions !== undefined) instructions = (instructions ?? 0) + batch.instructions;
    for (let i = 0; i < batch.count; i++) {
      const target = Number.isNaN(batch.target[i]) ? '?' : batch.target[i].toString(16);
      rows.push(`${batch.pc[i].toString(16)} ${'nt'[batch.taken[i]]} ${target} ${KIND_NAMES[batch.kind[i]]}`);
    }
  }
  return { rows, instructions };
}
