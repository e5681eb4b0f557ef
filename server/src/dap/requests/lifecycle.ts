import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../base/problem';
import { FILTERS } from '../breakpoints/filters';
import { THREAD } from '../execution';
import type { LaunchArguments } from '../protocol';
import type { Handlers } from './handlers';

/** Most clients launch at once, and then their breakpoints can be checked against the real program. */
const LAUNCH_WAIT_MS = 50;

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  exceptionBreakpointFilters: FILTERS,
  supportsExceptionFilterOptions: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsCompletionsRequest: true,
  supportsValueFormattingOptions: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsDisassembleRequest: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
};

export const LIFECYCLE: Handlers = {
  initialize({ client }, args: DebugProtocol.InitializeRequestArguments) {
    client.introduce(args);
    setTimeout(() => client.send('initialized'), LAUNCH_WAIT_MS);
    return CAPABILITIES;
  },

  launch(session, args: LaunchArguments) {
    try {
      session.launch(args);
    } catch (error) {
      session.client.send('terminated');
      throw error;
    }
  },

  attach() {
    throw new InputError(
      'Hunch runs the program itself, so there is nothing to attach to; use "request": "launch"',
    );
  },

  configurationDone: (session) => session.configurationDone(),

  restart(session, args: { arguments?: LaunchArguments }) {
    session.launch(args.arguments?.program === undefined ? undefined : args.arguments);
    session.announceMove();
  },

  terminate(session) {
    session.close();
    session.client.send('terminated');
  },

  disconnect: (session) => session.close(),

  threads: () => ({ threads: [THREAD] }),
};
