import type { Section } from '../../program/program';
import type { Environment } from '../environment';
import { type Arena, PAGE_SIZE, pageOf, pageOffset } from './arena';
import { Frames } from './frames';

/** Memory by physical address. A page gets a frame, and its part of the sections, when it is first used. */
export class PhysicalMemory {
  readonly frames: Frames;

  constructor(
    private readonly arena: Arena,
    private readonly sections: readonly Section[],
    private readonly environment: Environment,
    maxBytes: number,
  ) {
    this.frames = new Frames(arena, maxBytes);
  }

  exists(address: number): boolean {
    const page = pageOf(address);
    return this.frames.find(page) >= 0 || this.inSection(page) || this.environment.hasMemory(page);
  }

  inSection(page: number): boolean {
    return this.sections.some(
      ({ address, size }) => size > 0 && address < page + PAGE_SIZE && page < address + size,
    );
  }

  /** The arena offset of an address that exists. The arena may move. */
  locate(address: number, writing: boolean): number {
    const page = pageOf(address);
    let frame = this.frames.find(page);
    if (frame < 0) {
      frame = this.frames.add(address);
      this.copyFromSections(page, this.arena.bytes.subarray(frame, frame + PAGE_SIZE));
    }
    if (writing) this.frames.markWritten(frame);
    return frame + pageOffset(address);
  }

  /** Fills `into`, which must be zeros, from within one page. It has no effect on the machine. */
  peek(address: number, into: Uint8Array): void {
    const frame = this.frames.find(pageOf(address));
    const offset = frame + pageOffset(address);
    if (frame < 0) this.copyFromSections(address, into);
    else into.set(this.arena.bytes.subarray(offset, offset + into.length));
  }

  /** The 16 bits at an even address, or 0 where there is no memory. It has no effect on the machine. */
  halfWord(address: number): number {
    const frame = this.frames.find(pageOf(address));
    if (frame >= 0) return this.arena.view.getUint16(frame + pageOffset(address), true);
    for (const { address: start, bytes } of this.sections) {
      const at = address - start;
      if (at >= 0 && at + 1 < bytes.length) return bytes[at] | (bytes[at + 1] << 8);
    }
    const bytes = new Uint8Array(2);
    this.copyFromSections(address, bytes);
    return bytes[0] | (bytes[1] << 8);
  }

  private copyFromSections(from: number, into: Uint8Array): void {
    for (const { address, bytes } of this.sections) {
      const start = Math.max(from, address);
      const end = Math.min(from + into.length, address + bytes.length);
      if (start < end) into.set(bytes.subarray(start - address, end - address), start - from);
    }
  }
}
