import type { DebugProtocol } from '@vscode/debugprotocol';
import { prepare } from '../../analysis/session';
import {
  atAddresses,
  locate,
  evaluate,
  addressOf,
  withConditions,
  type Hit,
  type Trigger,
  type Program,
  type Conditions,
} from '../../analysis/debugging';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { nodeFiles } from '../../host/files';
import type { Debuggee } from '../debuggee';
import { referenced } from '../memory-views';
import type { Sources } from '../sources';
import type { StopReason } from '../stops';
import { dataTrigger } from './data';
import { FILTERS, filterStop, filterTriggers } from './filters';
import { codeOn } from './lines';

export type Whereabouts = Pick<DebugProtocol.Breakpoint, 'source' | 'line' | 'instructionReference'>;

/** A breakpoint as the client asked for it, to be bound to each run anew. Both methods may throw an InputError. */
export interface Wanted {
  bind(debuggee: Debuggee): Bound;
  /** Where it will probably be, for a client that asks before it has launched anything. */
  foresee?(): Whereabouts;
}

export interface Bound {
  readonly triggers: readonly Trigger[];
  readonly where?: Whereabouts;
  /** It is on unless the user turns it off, so it is no sign that they want to run to it. */
  readonly isDefault?: boolean;
  stop(hit: Hit): StopReason;
}

export function lineBreakpoints(
  sources: Sources,
  { source, breakpoints, lines = [] }: DebugProtocol.SetBreakpointsArguments,
): Wanted[] {
  const path = sources.path(source.path);
  let alone: Program | undefined;
  const all: DebugProtocol.SourceBreakpoint[] = breakpoints ?? lines.map((line) => ({ line }));
  return all.map((asked) => ({
    bind(debuggee) {
      const { line, starts, inMacro } = codeOn(debuggee.job, path, sources.line(asked.line));
      const where = { source, line: sources.clientLine(line) };
      return bindAddresses(debuggee, starts, asked, { reason: 'breakpoint', inMacro }, where);
    },
    foresee() {
      alone ??= prepare({ paths: [path], files: nodeFiles() }).assembly?.program;
      if (!alone) throw new InputError('no program has been launched');
      return {
        source,
        line: sources.clientLine(codeOn({ path, program: alone }, path, sources.line(asked.line)).line),
      };
    },
  }));
}

/** At a label, or at any expression for an address. */
export function labelBreakpoint(sources: Sources, asked: DebugProtocol.FunctionBreakpoint): Wanted {
  return {
    bind(debuggee) {
      const { job, names } = debuggee;
      // Each linked file may have a local label of the name.
      const labels = job.program.symbols.filter(
        ({ name, kind }) => name === asked.name && kind !== 'constant',
      );
      const addresses =
        labels.length > 0
          ? labels.map(({ value }) => value)
          : [addressOf(evaluate(asked.name, names).read(), names.xlen)];
      return bindAddresses(
        debuggee,
        addresses,
        asked,
        { reason: 'function breakpoint' },
        whereIs(debuggee, sources, addresses[0]),
      );
    },
  };
}

export function instructionBreakpoint(sources: Sources, asked: DebugProtocol.InstructionBreakpoint): Wanted {
  return {
    bind(debuggee) {
      const address = referenced(asked.instructionReference, debuggee.names.xlen, asked.offset);
      return bindAddresses(
        debuggee,
        [address],
        asked,
        { reason: 'instruction breakpoint' },
        whereIs(debuggee, sources, address),
      );
    },
  };
}

export function dataBreakpoint(asked: DebugProtocol.DataBreakpoint): Wanted {
  const { dataId, accessType = 'write' } = asked;
  return {
    bind: (debuggee) => ({
      triggers: [withConditions(dataTrigger(debuggee, dataId, accessType), asked, debuggee.names)],
      stop: () => ({ reason: 'data breakpoint', description: `Paused just after an access to ${dataId}` }),
    }),
  };
}

export function exceptionFilter({ filterId, condition }: DebugProtocol.ExceptionFilterOptions): Wanted {
  return {
    bind: (debuggee) => ({
      triggers: filterTriggers(debuggee, filterId, condition),
      isDefault: FILTERS.find(({ filter }) => filter === filterId)?.default,
      stop: (hit) => filterStop(debuggee, filterId, hit),
    }),
    foresee: () => ({}),
  };
}

function bindAddresses(
  { names }: Debuggee,
  addresses: readonly number[],
  conditions: Conditions,
  reason: StopReason,
  where: Whereabouts,
): Bound {
  return {
    triggers: [withConditions(atAddresses(addresses), conditions, names)],
    where: { ...where, instructionReference: hex(addresses[0]) },
    stop: () => reason,
  };
}

function whereIs({ job }: Debuggee, sources: Sources, address: number): Whereabouts {
  const span = locate(job.program, address);
  if (!span) return {};
  const { source, line } = sources.location(span, job);
  return { source, line };
}
