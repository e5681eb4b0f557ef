import { grown } from '../../base/arrays';
import { MEBIBYTE } from '../../base/numbers';
import type { SavedState, SavesItself } from '../../base/state';
import { partOf } from '../../machine/memory/bytes';

/** Reports keep this much of each stream, so that a program that prints for ever takes bounded memory. */
export const KEPT_OUTPUT_BYTES = 16 * MEBIBYTE;

/** The start of what a program wrote to one stream. Replays write the same bytes, so only its length is state. */
export class Output implements SavesItself {
  /** All the bytes written so far, kept or not. */
  length = 0;
  private bytes = new Uint8Array(0);

  append(bytes: Uint8Array): void {
    const room = KEPT_OUTPUT_BYTES - this.length;
    if (room > 0) {
      const kept = partOf(bytes, 0, room);
      this.bytes = grown(this.bytes, this.length + kept.length);
      this.bytes.set(kept, this.length);
    }
    this.length += bytes.length;
  }

  get truncated(): boolean {
    return this.length > KEPT_OUTPUT_BYTES;
  }

  text(): string {
    const kept = this.bytes.subarray(0, Math.min(this.length, KEPT_OUTPUT_BYTES));
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(kept);
  }

  saveState(): SavedState {
    const { length } = this;
    return { restore: () => (this.length = length), bytes: 0 };
  }
}
