import { grouped } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { utf16Encoding } from '../../base/text';
import { startsWith } from '../bytes';
import { ELF_MAGIC } from '../elf/constants';
import type { BranchBatch } from './batch';
import { BadRecord, type Decoder } from './decoder';
import { compressionOf, decompress } from './decompress';
import { binaryDecoderFor, textDecoderFor } from './detect';
import { Window } from './window';

export type { BranchBatch };

const HEAD = 2 ** 16;
const TAR_MAGIC = [0x75, 0x73, 0x74, 0x61, 0x72];
const UNKNOWN_FORMAT =
  'this is not a branch trace: it has neither lines such as "302d28 t" nor ChampSim or CBP-2025 records';

/** Whether a file that starts with these bytes, 64 KiB if it has them, is for `readTrace`. */
export function looksLikeTrace(head: Uint8Array): boolean {
  if (startsWith(head, ELF_MAGIC)) return false;
  if (compressionOf(head) || binaryDecoderFor(head)) return true;
  const utf16 = utf16Encoding(head);
  return (
    textDecoderFor(utf16 ? new TextEncoder().encode(new TextDecoder(utf16).decode(head)) : head, '') !==
    undefined
  );
}

/**
 * The branches of a trace in any known format, which is told by its content. One batch is reused, and may
 * be empty. Throws an InputError that names the line or offset of what is wrong.
 */
export async function* readTrace(
  chunks: AsyncIterable<Uint8Array>,
  path: string,
): AsyncGenerator<BranchBatch> {
  const layers: Window[] = [];
  const open = async (source: AsyncIterable<Uint8Array>): Promise<Window> => {
    const window = new Window(source);
    layers.unshift(window);
    await window.fill(HEAD);
    return window;
  };
  try {
    let input = await open(chunks);
    const compression = compressionOf(input.bytes);
    if (compression) input = await open(decompress(input, compression, path));
    if (startsWith(input.bytes, TAR_MAGIC, 257))
      throw new InputError('this is a tar archive; unpack it first', { file: path });
    let decoder = binaryDecoderFor(input.bytes.subarray(0, HEAD));
    const utf16 = !decoder && utf16Encoding(input.bytes);
    if (utf16) input = await open(toUtf8(input, utf16));
    decoder ??= textDecoderFor(input.bytes.subarray(0, HEAD), path);
    if (!decoder) throw new InputError(UNKNOWN_FORMAT, { file: path });
    yield* batchesOf(decoder, input, path);
  } finally {
    for (const layer of layers) await layer.close();
  }
}

async function* batchesOf(decoder: Decoder, input: Window, file: string): AsyncGenerator<BranchBatch> {
  const { batch } = decoder;
  for (;;) {
    try {
      input.take(decoder.decode(input.bytes, input.isLast));
    } catch (error) {
      if (!(error instanceof BadRecord)) throw error;
      throw new InputError(`the record at offset ${grouped(input.offset + error.at)} ${error.message}`, {
        file,
      });
    }
    const wasFull = batch.isFull;
    // Also one without branches, so that whoever counts instructions can stop.
    yield batch;
    batch.clear();
    if (input.isLast && input.bytes.length === 0) return;
    if (!wasFull) await input.fill(input.bytes.length + HEAD);
  }
}

async function* toUtf8(input: Window, encoding: string): AsyncGenerator<Uint8Array> {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  while (input.bytes.length > 0) {
    yield encoder.encode(decoder.decode(input.take(input.bytes.length), { stream: true }));
    await input.fill(1);
  }
  yield encoder.encode(decoder.decode());
}
