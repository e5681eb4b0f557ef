/** Reads a text file as people save them: UTF-8 or UTF-16, with or without a mark, else GBK or Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return (
    decodeStrictly(bytes, 'utf-8') ??
    (looksDoubleByte(bytes) ? decodeStrictly(bytes, 'gbk') : undefined) ??
    new TextDecoder('windows-1252').decode(bytes)
  );
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

/** Without a mark, UTF-16 shows by the zero half of its ASCII characters. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i & 1] += Number(byte === 0)));
  if (zeros[1] > head.length / 4 && zeros[0] < head.length / 16) return 'utf-16le';
  if (zeros[0] > head.length / 4 && zeros[1] < head.length / 16) return 'utf-16be';
  return undefined;
}

/** In Chinese text the high bytes come in runs; in Western text they mostly stand alone. */
function looksDoubleByte(bytes: Uint8Array): boolean {
  let alone = 0;
  let inRuns = 0;
  for (let i = 0; i < bytes.length; i++) {
    // 0xa0 is Latin-1's no-break space, which indents pasted code in runs.
    if (bytes[i] < 0x80 || bytes[i] === 0xa0) continue;
    if (bytes[i - 1] >= 0x80 || bytes[i + 1] >= 0x80) inRuns++;
    else alone++;
  }
  return inRuns > 4 * alone;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Users' text must not steer the terminal, so control characters become their visible symbols. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, (char) =>
    char < ' ' ? String.fromCharCode(0x2400 + char.charCodeAt(0)) : '\ufffd',
  );
}

/** The same, for text that may have several lines. */
export function printableLines(text: string): string {
  return text.replace(/[^\n]+/g, printable);
}
