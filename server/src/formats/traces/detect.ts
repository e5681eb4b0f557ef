import { BranchBatch } from './batch';
import { Cbp2025Decoder } from './cbp2025';
import { ChampSimDecoder } from './champsim';
import { BadRecord, type Decoder } from './decoder';
import { Fields, LF } from './fields';
import { HUNCH, type Layout, layoutOf, LAYOUTS, layoutsBelow, PLAIN } from './layouts';
import { afterLineEnd, MAX_LINE, TextTraceDecoder, withFinalNewline } from './text';

const SAMPLE_LINES = 64;
const MAX_HEADER_LINES = 8;
/** A hex number, though not one like `add` or `dec`; or the last line of Hunch's own format. */
const STARTS_A_RECORD = /^(0x.*|[a-f]*\d[\da-f]*|[a-f]{4,}|-)$/i;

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

/** The decoder for these first bytes in UTF-8, if they are those of a text trace. */
export function textDecoderFor(head: Uint8Array, path: string): Decoder | undefined {
  let candidates = LAYOUTS;
  let header = 0;
  let firstLine = 0;
  /** Of each line from the first record on; undefined for a bad one. */
  const layouts: (Layout | undefined)[] = [];
  for (const [number, fields] of sampleLines(head)) {
    if (isDirective(fields)) return undefined;
    // Words above the first record are a header. A line that starts with a number is a record, even if a bad one.
    const isNamed = candidates !== LAYOUTS && layoutOf(fields, candidates);
    if (layouts.length > 0 || isNamed || STARTS_A_RECORD.test(fields.text(0))) {
      firstLine ||= number;
      layouts.push(layoutOf(fields, candidates));
    } else if (++header > MAX_HEADER_LINES) return undefined;
    else candidates = layoutsBelow(fields);
  }
  const sound = layouts.filter((layout) => layout !== undefined);
  // A first record that fills the head has no layout to tell. Any decoder will say that it is too long.
  if (layouts.length === 1 && head.length >= MAX_LINE && !head.subarray(-MAX_LINE / 2).includes(LF))
    sound.push(PLAIN);
  const startsWell = header === 0 && layouts[0];
  if (sound.length === 0 || (!startsWell && 2 * sound.length < layouts.length)) return undefined;
  const batch = new BranchBatch(sound[0] === HUNCH ? 'hunch' : 'text');
  const title = new TextDecoder().decode(head.subarray(0, 80));
  batch.compressed = sound[0] === HUNCH && /^#.*\bcompressed\b/i.test(title);
  return new TextTraceDecoder(path, sound[0], firstLine - 1, batch);
}

/** The first lines that are not blank, with their numbers. */
function* sampleLines(head: Uint8Array): Generator<[number, Fields]> {
  const bytes = withFinalNewline(head);
  const fields = new Fields();
  for (let at = 0, number = 1, left = SAMPLE_LINES; at < bytes.length && left > 0; number++) {
    at = afterLineEnd(bytes, fields.split(bytes, at));
    if (fields.count === 0) continue;
    left--;
    yield [number, fields];
  }
}

/** Data after an assembler's directive can look just like a trace. */
function isDirective(fields: Fields): boolean {
  const hasLabel = fields.count > 1 && fields.text(0).endsWith(':');
  return /^\.[a-z]/i.test(fields.text(hasLabel ? 1 : 0));
}
