import { onMemory } from '../timeline/watchpoints';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { MemoryFault, type HartState } from '../../machine/environment';
import { PAGE_SIZE } from '../../machine/memory/arena';
import { bytesOf, integerOf } from '../../machine/memory/bytes';
import { fitted, floatText, numberOf, valueText, type Place } from './value';

type View = (hart: HartState, address: number) => Place;

const MAX_STRING = 1024;

/** How `name[address]` reads memory. */
export const MEMORY_VIEWS: ReadonlyMap<string, View> = new Map<string, View>([
  ['byte', integer(1, true)],
  ['half', integer(2, true)],
  ['word', integer(4, true)],
  ['dword', integer(8, true)],
  ['ubyte', integer(1, false)],
  ['uhalf', integer(2, false)],
  ['uword', integer(4, false)],
  ['float', float(4)],
  ['double', float(8)],
  ['string', text],
]);

/** As many of the bytes as are memory, up to the first that is not. */
export function readAvailable(hart: HartState, address: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let done = 0; done < length;) {
    const inPage = Math.min(length - done, bytesToPageEnd(address + done));
    try {
      bytes.set(hart.read(address + done, inPage), done);
    } catch (error) {
      if (error instanceof MemoryFault) return bytes.subarray(0, done);
      throw error;
    }
    done += inPage;
  }
  return bytes;
}

export function bytesToPageEnd(address: number): number {
  return PAGE_SIZE - (address & (PAGE_SIZE - 1));
}

export function writeBytes(hart: HartState, address: number, bytes: Uint8Array): void {
  try {
    hart.write(address, bytes);
  } catch (error) {
    throw error instanceof MemoryFault ? new InputError(error.message) : error;
  }
}

/** A range of memory, for a data breakpoint. */
export function memoryRange(
  hart: HartState,
  address: number,
  length: number,
): Pick<Place, 'address' | 'size' | 'watch' | 'watchesReads'> {
  const contents = (): string => readAvailable(hart, address, length).join();
  return {
    address,
    size: length,
    watchesReads: true,
    watch: (access) => onMemory(address, length, access, contents),
  };
}

function readAll(hart: HartState, address: number, length: number): Uint8Array {
  const bytes = readAvailable(hart, address, length);
  if (bytes.length < length) throw new InputError(`there is no memory at ${hex(address + bytes.length)}`);
  return bytes;
}

function integer(size: number, signed: boolean): View {
  const bits = 8 * size;
  return (hart, address) => {
    const read = (): bigint => {
      const value = integerOf(readAll(hart, address, size));
      return signed ? BigInt.asIntN(bits, value) : value;
    };
    return {
      read,
      show: (inHex) => valueText(read(), bits, inHex),
      write: (value) => writeBytes(hart, address, bytesOf(fitted(value, bits), size)),
      ...memoryRange(hart, address, size),
    };
  };
}

function float(size: 4 | 8): View {
  const Floats = size === 4 ? Float32Array : Float64Array;
  return (hart, address) => {
    const read = (): number => new Floats(readAll(hart, address, size).slice().buffer)[0];
    return {
      read,
      show: () => floatText(read(), size === 4),
      write: (value) => writeBytes(hart, address, new Uint8Array(Floats.of(numberOf(value)).buffer)),
      ...memoryRange(hart, address, size),
    };
  };
}

function text(hart: HartState, address: number): Place {
  return {
    address,
    read() {
      readAll(hart, address, 1);
      const bytes = readAvailable(hart, address, MAX_STRING);
      const end = bytes.indexOf(0);
      return end < 0
        ? `${new TextDecoder().decode(bytes)}…`
        : new TextDecoder().decode(bytes.subarray(0, end));
    },
  };
}
