import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../base/problem';
import { dataBreakpointInfo } from '../breakpoints/data';
import { EXIT_FILTER } from '../breakpoints/filters';
import {
  dataBreakpoint,
  exceptionFilter,
  instructionBreakpoint,
  labelBreakpoint,
  lineBreakpoints,
} from '../breakpoints/kinds';
import type { Handlers } from './handlers';

export const BREAKING: Handlers = {
  setBreakpoints: ({ breakpoints, client }, args: DebugProtocol.SetBreakpointsArguments) => ({
    breakpoints: breakpoints.set(`lines of ${args.source.path}`, lineBreakpoints(client.sources, args)),
  }),

  setFunctionBreakpoints({ breakpoints, client }, args: DebugProtocol.SetFunctionBreakpointsArguments) {
    const wanted = args.breakpoints.map((asked) => labelBreakpoint(client.sources, asked));
    return { breakpoints: breakpoints.set('labels', wanted) };
  },

  setInstructionBreakpoints({ breakpoints, client }, args: DebugProtocol.SetInstructionBreakpointsArguments) {
    const wanted = args.breakpoints.map((asked) => instructionBreakpoint(client.sources, asked));
    return { breakpoints: breakpoints.set('instructions', wanted) };
  },

  setDataBreakpoints: ({ breakpoints }, args: DebugProtocol.SetDataBreakpointsArguments) => ({
    breakpoints: breakpoints.set('data', args.breakpoints.map(dataBreakpoint)),
  }),

  setExceptionBreakpoints({ breakpoints }, args: DebugProtocol.SetExceptionBreakpointsArguments) {
    const { filters = [], filterOptions = [] } = args;
    const all = [...filters.map((filterId) => ({ filterId })), ...filterOptions];
    breakpoints.stopsAtExit = all.some(({ filterId }) => filterId === EXIT_FILTER);
    return { breakpoints: breakpoints.set('filters', all.map(exceptionFilter)) };
  },

  dataBreakpointInfo({ paused, variables }, args: DebugProtocol.DataBreakpointInfoArguments) {
    const { variablesReference, name } = args;
    const expression = variablesReference
      ? variables.child(paused, variablesReference, name).expression
      : name;
    if (expression === undefined) return { dataId: null, description: `${name} cannot be watched` };
    return dataBreakpointInfo(paused, expression, args);
  },

  exceptionInfo({ execution: { stopped } }) {
    if (!stopped?.exception) throw new InputError('the program is not stopped on an exception');
    const breakMode = stopped.exception === 'fault' ? 'unhandled' : 'always';
    return { exceptionId: stopped.exception, description: stopped.text, breakMode };
  },
};
