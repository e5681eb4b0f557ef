import { partOf } from '../../machine/memory/bytes';

const PIECE = 4096;

/** C strings are held as JavaScript strings with one character for each byte. */
export function fromBytes(bytes: Uint8Array): string {
  let text = '';
  for (let i = 0; i < bytes.length; i += PIECE) {
    text += Reflect.apply(String.fromCharCode, undefined, partOf(bytes, i, i + PIECE)) as string;
  }
  return text;
}

export function toBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** A C string as people read it. */
export function readable(text: string): string {
  return new TextDecoder().decode(toBytes(text));
}
