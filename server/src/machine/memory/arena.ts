import { MEBIBYTE } from '../../base/numbers';
import { BATCH_CAPACITY } from '../batch';

export const PAGE_SIZE = 4096;
export const TLB_ENTRIES = 1 << 16;
export const JUMP_ENTRIES = 1 << 13;
/** Of the TLBs and of the jump cache. */
export const ENTRY_BYTES = 16;

const SITES = 1024;
const VALUES = SITES + 4 * BATCH_CAPACITY;
const JUMP_CACHE = VALUES + 8 * BATCH_CAPACITY;
const LOAD_TLB = JUMP_CACHE + ENTRY_BYTES * JUMP_ENTRIES;
const STORE_TLB = LOAD_TLB + ENTRY_BYTES * TLB_ENTRIES;

/** Byte offsets into the arena. All before `floatOn` is architectural state. */
export const LAYOUT = {
  x: 0,
  f: 256,
  fflags: 512,
  frm: 516,
  /** Whether translated code may use floating point, which takes `mstatus.FS` to be dirty already. */
  floatOn: 520,
  /** How far translated code may fill the batch. */
  end: 524,
  sites: SITES,
  values: VALUES,
  jumpCache: JUMP_CACHE,
  loadTlb: LOAD_TLB,
  storeTlb: STORE_TLB,
  frames: Math.ceil((STORE_TLB + ENTRY_BYTES * TLB_ENTRIES) / PAGE_SIZE) * PAGE_SIZE,
} as const;

const WASM_PAGE = 1 << 16;
const FIRST_FRAME_BYTES = MEBIBYTE;

/** The one buffer that the interpreter and translated code share: registers, the batch, caches and memory. */
export class Arena {
  /** Absent where the host gives no WebAssembly memory, so that everything is interpreted. */
  memory: WebAssembly.Memory | undefined;
  bytes!: Uint8Array;
  view!: DataView;
  x!: BigInt64Array;
  f!: BigUint64Array;
  sites!: Int32Array;
  values!: Float64Array;
  /** Called after the arena has moved to another buffer. */
  onMove: (() => void) | undefined;

  constructor() {
    this.allocate(FIRST_FRAME_BYTES);
  }

  get frameBytes(): number {
    return this.bytes.length - LAYOUT.frames;
  }

  /** Unsigned. */
  get(offset: number, width: number): bigint {
    const { view } = this;
    if (width === 8) return view.getBigUint64(offset, true);
    if (width === 4) return BigInt(view.getUint32(offset, true));
    return BigInt(width === 2 ? view.getUint16(offset, true) : view.getUint8(offset));
  }

  set(offset: number, width: number, value: bigint): void {
    const { view } = this;
    if (width === 8) return view.setBigUint64(offset, value, true);
    const low = Number(value & 0xffffffffn);
    if (width === 4) view.setUint32(offset, low, true);
    else if (width === 2) view.setUint16(offset, low, true);
    else view.setUint8(offset, low);
  }

  /** Moves rather than grows: growing detaches a buffer, after which V8 slows every typed array in the thread. */
  enlarge(frameBytes: number): void {
    const old = this.bytes;
    this.allocate(frameBytes);
    this.bytes.set(old);
    this.onMove?.();
  }

  private allocate(frameBytes: number): void {
    const pages = Math.ceil((LAYOUT.frames + frameBytes) / WASM_PAGE);
    const memory = webAssemblyMemory(pages);
    const buffer = memory?.buffer ?? new ArrayBuffer(pages * WASM_PAGE);
    this.memory = memory;
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.x = new BigInt64Array(buffer, LAYOUT.x, 32);
    this.f = new BigUint64Array(buffer, LAYOUT.f, 32);
    this.sites = new Int32Array(buffer, LAYOUT.sites, BATCH_CAPACITY);
    this.values = new Float64Array(buffer, LAYOUT.values, BATCH_CAPACITY);
  }
}

/** It reserves gigabytes of address space, which a limit such as `ulimit -v` refuses. */
function webAssemblyMemory(pages: number): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

/** Where in its page an address lies. Right for negative addresses and those above 32 bits too. */
export function pageOffset(address: number): number {
  return address & (PAGE_SIZE - 1);
}

export function pageOf(address: number): number {
  return address - pageOffset(address);
}
