import { BranchBatch } from './batch';
import { Cbp2025Decoder } from './cbp2025';
import { ChampSimDecoder } from './champsim';
import { BadRecord, type Decoder } from './decoder';
import { Fields } from './fields';
import { HUNCH, type Layout, layoutOf } from './layouts';
import { afterLineEnd, TextTraceDecoder, withFinalNewline } from './text';

const SAMPLE_LINES = 64;
const MAX_HEADER_LINES = 8;

/** The decoder that finds the most records in these first bytes, if they are those of a binary trace. */
export function binaryDecoderFor(head: Uint8Array): Decoder | undefined {
  // No text, not even UTF-16, has two zero bytes in a row.
  if (!head.subarray(0, 64).some((byte, i) => byte === 0 && head[i + 1] === 0)) return undefined;
  const candidates = [
    () => new ChampSimDecoder('standard'),
    () => new ChampSimDecoder('cloudsuite'),
    () => new Cbp2025Decoder(),
  ];
  const counts = candidates.map((create) => soundRecords(create, head));
  const best = Math.max(...counts);
  return best > 0 ? candidates[counts.indexOf(best)]() : undefined;
}

/** How many records come before the first bad one. */
function soundRecords(create: () => Decoder, head: Uint8Array): number {
  const decoder = create();
  try {
    decoder.decode(head, true);
    return decoder.batch.instructions ?? 0;
  } catch (error) {
    if (error instanceof BadRecord) return soundRecords(create, head.subarray(0, error.at));
    throw error;
  }
}

/** The decoder for these first bytes in UTF-8, if most of their lines are those of one kind of text trace. */
export function textDecoderFor(head: Uint8Array, path: string): Decoder | undefined {
  const lines = sampleLines(head);
  if (lines.some(({ isDirective }) => isDirective)) return undefined;
  // Words above the first record are a header. A line that starts with a number is a record, even if a bad one.
  const first = lines.findIndex(({ layout, startsWithNumber }) => layout ?? startsWithNumber);
  if (first < 0 || first > MAX_HEADER_LINES) return undefined;
  const records = lines.slice(first);
  const layout = records.find((line) => line.layout)?.layout;
  if (!layout || 2 * records.filter((line) => line.layout).length < records.length) return undefined;
  const batch = new BranchBatch(layout === HUNCH ? 'hunch' : 'text');
  batch.compressed =
    layout === HUNCH && /^\W*#.*\bcompressed\b/i.test(new TextDecoder().decode(head.subarray(0, 80)));
  return new TextTraceDecoder(path, layout, records[0].number - 1, batch);
}

interface SampleLine {
  readonly number: number;
  readonly layout: Layout | undefined;
  readonly startsWithNumber: boolean;
  readonly isDirective: boolean;
}

function sampleLines(head: Uint8Array): SampleLine[] {
  const bytes = withFinalNewline(head);
  const fields = new Fields();
  const lines: SampleLine[] = [];
  for (let at = 0, number = 1; at < bytes.length && lines.length < SAMPLE_LINES; number++) {
    at = afterLineEnd(bytes, fields.split(bytes, at));
    if (fields.count === 0) continue;
    const first = fields.text(0);
    // `add` and `dec` are hex numbers too.
    const startsWithNumber = /^(0x|[a-f]*\d[\da-f]*$|[a-f]{4,}$)/i.test(first);
    const isDirective = /^\.[a-z]/i.test(first.endsWith(':') && fields.count > 1 ? fields.text(1) : first);
    const layout = startsWithNumber || first === '-' || lines.at(-1)?.layout ? layoutOf(fields) : undefined;
    lines.push({ number, layout, startsWithNumber, isDirective });
  }
  return lines;
}
