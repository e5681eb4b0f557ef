import type { DebugProtocol } from '@vscode/debugprotocol';
import { locate, readAvailable } from '../analysis/debugging';
import { hex } from '../base/numbers';
import { instructionLength } from '../isa/decode';
import type { Debuggee } from './debuggee';
import { referenced } from './memory-views';
import type { Sources } from './sources';

const MAX_ROWS = 10_000;
/** Decoding from this far back falls into step with the real instructions long before the first one wanted. */
const RUN_UP = 64;

/** Exactly as many rows as were asked for, at rising addresses, whatever is there. */
export function disassembly(
  debuggee: Debuggee,
  sources: Sources,
  {
    memoryReference,
    offset = 0,
    instructionOffset = 0,
    instructionCount,
  }: DebugProtocol.DisassembleArguments,
): DebugProtocol.DisassembledInstruction[] {
  const { xlen } = debuggee.job.program;
  const origin = referenced(memoryReference, xlen, offset);
  const skipped = Math.max(-MAX_ROWS, Math.min(instructionOffset, MAX_ROWS));
  const end = skipped + Math.min(instructionCount, MAX_ROWS);
  const addresses = addressesBefore(debuggee, origin, Math.max(0, -skipped));
  for (let row = 0, address = origin; row < end; row++, address += lengthAt(debuggee, address)) {
    if (row >= skipped) addresses.push(address);
  }
  return addresses.slice(0, end - skipped).map((address) => {
    // Below address 0 there is nothing, but the rows must still rise.
    const isOutside = address < 0 && (xlen === 32 || origin >= 0);
    return isOutside ? invalid(String(address)) : rowAt(debuggee, sources, address);
  });
}

/** Instructions of two lengths cannot be read backwards, so this reads forwards from further back. */
function addressesBefore(debuggee: Debuggee, end: number, count: number): number[] {
  const addresses: number[] = [];
  for (let address = end - 4 * count - RUN_UP; address < end; address += lengthAt(debuggee, address)) {
    addresses.push(address);
  }
  return addresses.slice(addresses.length - count);
}

/** An instruction never runs into a label or the start of a line, which keeps the decoding in step. */
function lengthAt({ job: { program }, labels, simulation }: Debuggee, address: number): number {
  if (!program.compressed) return 4;
  const next = address + 2;
  const startsThere = labels.at(next) !== undefined || program.lines.at(next)?.address === next;
  return startsThere ? 2 : instructionLength(simulation.machine.code.halfWord(address));
}

function rowAt(debuggee: Debuggee, sources: Sources, address: number): DebugProtocol.DisassembledInstruction {
  const { job, labels, simulation } = debuggee;
  const bytes = readAvailable(simulation.machine.hart, address, lengthAt(debuggee, address));
  if (bytes.length === 0) return invalid(hex(address));
  const { bits } = simulation.instructionAt(address);
  const span = job.program.sourceLines.at(address) ?? locate(job.program, address);
  const location = span && sources.location(span, job);
  return {
    address: hex(address),
    instructionBytes: Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' '),
    instruction:
      instructionLength(bits) === bytes.length ? labels.instruction(bits, address) : dataText(bytes),
    symbol: labels.at(address),
    ...(location && { location: location.source, line: location.line }),
  };
}

function dataText(bytes: Uint8Array): string {
  const value = bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);
  return `${bytes.length > 2 ? '.word' : '.half'} ${hex(value, 2 * bytes.length)}`;
}

function invalid(address: string): DebugProtocol.DisassembledInstruction {
  return { address, instruction: '??', presentationHint: 'invalid' };
}
