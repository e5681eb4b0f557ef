import type { DebugProtocol } from '@vscode/debugprotocol';
import { parseInteger } from '../analysis/language';
import { hex } from '../base/numbers';
import { InputError } from '../base/problem';
import type { Client } from './client';
import type { Debuggee } from './debuggee';
import { bytesToPageEnd, readAvailable, writeBytes, addressOf } from '../analysis/debugging';

const MAX_READ = 1 << 20;
/** Further out, counting up from an address would not be exact. */
const MAX_ADDRESS = 2 ** 53 - 2 * MAX_READ;

/** Serves the client's views of memory, and remembers what they show so that they can be kept fresh. */
export class MemoryViews {
  private readonly shown = new Map<string, { offset: number; end: number }>();

  read(
    debuggee: Debuggee,
    args: DebugProtocol.ReadMemoryArguments,
  ): DebugProtocol.ReadMemoryResponse['body'] {
    const { memoryReference, offset = 0 } = args;
    const { hart } = debuggee.simulation.machine;
    const address = referenced(memoryReference, hart.xlen, offset);
    const count = Math.min(args.count, MAX_READ);
    const bytes = readAvailable(hart, address, count);
    let end = bytes.length;
    while (end < count && readAvailable(hart, address + end, 1).length === 0)
      end += bytesToPageEnd(address + end);
    const known = this.shown.get(memoryReference) ?? { offset, end: offset };
    this.shown.set(memoryReference, {
      offset: Math.min(known.offset, offset),
      end: Math.max(known.end, offset + count),
    });
    return {
      address: hex(address),
      data: Buffer.from(bytes).toString('base64'),
      unreadableBytes: Math.min(end, count) - bytes.length,
    };
  }

  write(
    debuggee: Debuggee,
    args: DebugProtocol.WriteMemoryArguments,
  ): DebugProtocol.WriteMemoryResponse['body'] {
    const { hart } = debuggee.simulation.machine;
    const address = referenced(args.memoryReference, hart.xlen, args.offset);
    const given = new Uint8Array(Buffer.from(args.data, 'base64'));
    const bytes = args.allowPartial
      ? given.subarray(0, readAvailable(hart, address, given.length).length)
      : given;
    if (bytes.length > 0) debuggee.edit(() => writeBytes(hart, address, bytes));
    return { bytesWritten: bytes.length };
  }

  refresh(client: Client): void {
    if (!client.abilities.supportsMemoryEvent) return;
    for (const [memoryReference, { offset, end }] of this.shown) {
      client.send('memory', { memoryReference, offset, count: end - offset });
    }
  }
}

/** The address that a memory or instruction reference stands for. */
export function referenced(reference: string, xlen: number, offset = 0): number {
  const value = parseInteger(reference);
  if (value === undefined) throw new InputError(`'${reference}' is not an address`);
  const address = addressOf(value, xlen) + offset;
  if (Math.abs(address) > MAX_ADDRESS) throw new InputError(`there is no memory near ${reference}`);
  return address;
}
