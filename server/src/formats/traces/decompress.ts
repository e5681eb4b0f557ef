import { InputError } from '../../base/problem';
import { grouped } from '../../base/numbers';
import { startsWith } from '../bytes';
import { bunzip2 } from './bzip2';
import type { Window } from './window';

const XZ_MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0];
const PIECE = 2 ** 16;

interface Compression {
  readonly name: string;
  readonly magic: readonly number[];
  /** Absent for one that is recognised but not read. */
  readonly expand?: (input: Window) => AsyncIterable<Uint8Array>;
  /** What else may make it fail. */
  readonly caveat?: string;
}

const COMPRESSIONS: readonly Compression[] = [
  { name: 'gzip', magic: [0x1f, 0x8b, 8], expand: gunzip },
  { name: 'bzip2', magic: [0x42, 0x5a, 0x68], expand: bunzip2 },
  {
    name: 'xz',
    magic: XZ_MAGIC,
    expand: unxz,
    caveat: ', or it uses SHA-256, a filter or a dictionary above 64 MiB',
  },
  { name: 'zip', magic: [0x50, 0x4b, 3, 4] },
  { name: 'Zstandard', magic: [0x28, 0xb5, 0x2f, 0xfd] },
];

export function compressionOf(head: Uint8Array): Compression | undefined {
  return COMPRESSIONS.find(({ magic }) => startsWith(head, magic));
}

export async function* decompress(
  input: Window,
  { name, expand, caveat = '' }: Compression,
  file: string,
): AsyncGenerator<Uint8Array> {
  if (!expand)
    throw new InputError(`this is a ${name} file; unpack it first, or use gzip, bzip2 or xz`, { file });
  try {
    yield* expand(input);
  } catch {
    if (input.failure) throw input.failure;
    const offset = grouped(input.offset + input.bytes.length);
    throw new InputError(`the ${name} data is cut off or damaged, at or before offset ${offset}${caveat}`, {
      file,
    });
  }
}

function gunzip(input: Window): AsyncIterable<Uint8Array> {
  return piecesOf(streamOf(input, () => PIECE).pipeThrough<Uint8Array>(new DecompressionStream('gzip')));
}

/** The library stops after one stream, so each of those that were joined into a file is given to it alone. */
async function* unxz(input: Window): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = await import('xz-decompress');
  while (input.bytes.length > 0) {
    const start = input.offset;
    const lengthInStream = (): number => {
      const { bytes } = input;
      let at = bytes.indexOf(XZ_MAGIC[0], Number(input.offset === start));
      while (at >= 0 && at < PIECE && !startsWith(bytes, XZ_MAGIC, at))
        at = bytes.indexOf(XZ_MAGIC[0], at + 1);
      return at < 0 ? PIECE : Math.min(at, PIECE);
    };
    yield* piecesOf(new XzReadableStream(streamOf(input, lengthInStream)));
    await input.fill(1);
  }
}

/** Takes pieces of the lengths that `next` gives, up to the first empty one. */
function streamOf(input: Window, next: () => number): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new ReadableStream(
    {
      async pull(controller) {
        await input.fill(2 * PIECE);
        const piece = input.take(next()).slice();
        if (piece.length > 0) controller.enqueue(piece);
        else controller.close();
      },
    },
    { highWaterMark: 0 },
  );
}

async function* piecesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}
