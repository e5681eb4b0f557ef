import type { DebugProtocol } from '@vscode/debugprotocol';
import {
  evaluate,
  memoryRange,
  addressOf,
  type Access,
  type Trigger,
  type Place,
} from '../../analysis/debugging';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import type { Debuggee } from '../debuggee';

const MAX_RANGE = 1 << 20;
/** The id of a range of memory. Any other id is an expression. */
const RANGE = /^(\d+) bytes at (0x[\da-f]+)$/;
const WORD = 4;
const ACCESSES: Access[] = ['write', 'read', 'readWrite'];

/** What can be watched for an expression: the place that it names, or else the memory at its value. */
export function dataBreakpointInfo(
  debuggee: Debuggee,
  expression: string,
  { asAddress, bytes }: Pick<DebugProtocol.DataBreakpointInfoArguments, 'asAddress' | 'bytes'>,
): DebugProtocol.DataBreakpointInfoResponse['body'] {
  try {
    const place = evaluate(expression, debuggee.names);
    if (!place.watch && (place.write || place.show)) throw new InputError(`${expression} cannot be watched`);
    const isRange = asAddress || bytes !== undefined || !place.watch;
    const address = isRange ? (place.address ?? addressOf(place.read(), debuggee.names.xlen)) : undefined;
    // `word[sp]` must go on meaning the same word when sp moves.
    const pinned = place.address !== undefined && /[[(*]/.test(expression) ? place.address : address;
    const length = bytes ?? place.size ?? WORD;
    const dataId = pinned === undefined ? expression : `${length} bytes at ${hex(pinned)}`;
    const accessTypes: Access[] = watched(debuggee, dataId).watchesReads ? ACCESSES : ['write'];
    return { dataId, description: isRange ? dataId : expression, accessTypes };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { dataId: null, description: error.message };
  }
}

export function dataTrigger(debuggee: Debuggee, dataId: string, access: Access): Trigger {
  const { watch, watchesReads } = watched(debuggee, dataId);
  if (!watch) throw new InputError(`${dataId} cannot be watched`);
  if (!ACCESSES.includes(access)) throw new InputError(`accessType must be one of ${ACCESSES.join(', ')}`);
  if (access === 'read' && !watchesReads) throw new InputError(`only changes of ${dataId} can be watched`);
  return watch(access);
}

function watched({ simulation, names }: Debuggee, dataId: string): Pick<Place, 'watch' | 'watchesReads'> {
  const [, length, address] = RANGE.exec(dataId) ?? [];
  if (address === undefined) return evaluate(dataId, names);
  if (Number(length) < 1 || Number(length) > MAX_RANGE) {
    throw new InputError(`a watchpoint covers from 1 to ${MAX_RANGE} bytes`);
  }
  return memoryRange(simulation.machine.hart, addressOf(BigInt(address), names.xlen), Number(length));
}
