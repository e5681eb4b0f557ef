import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';
import type { Moment } from '../../server/src/analysis/views/moment';
import { Adapter } from '../../server/src/dap/adapter';
import { project } from '../support/cli';
import { PATIENCE_MS } from '../support/patience';

type Stopped = DebugProtocol.StoppedEvent['body'];
type Files = Record<string, string | Uint8Array>;

/** Launches main.s and stops on entry. `args` are more launch arguments, and `files` lie beside the program. */
export async function debugSource(source: string | Uint8Array, args: object = {}, files: Files = {}) {
  const client = new Debugging(source, files);
  await client.initializeRequest();
  await client.launchRequest({ program: client.program, stopOnEntry: true, ...args } as object);
  await client.move('configurationDone');
  return client;
}

/** A client that talks to an adapter in this process, over streams. Lines are named by text that they hold. */
export class Debugging extends DebugClient {
  readonly folder: string;
  readonly program: string;
  readonly printed: Record<string, string> = { stdout: '', stderr: '', console: '' };
  moment!: Moment;
  exitCode: number | undefined;

  constructor(
    private readonly text: string | Uint8Array,
    files: Files = {},
  ) {
    super('', '', 'hunch');
    this.defaultTimeout = PATIENCE_MS;
    this.folder = project({ ...files, 'main.s': text }).folder;
    this.program = join(this.folder, 'main.s');
    const [requests, responses] = [new PassThrough(), new PassThrough()];
    const adapter = new Adapter();
    adapter.setRunAsServer(true);
    adapter.start(requests, responses);
    this.connect(responses, requests);
    this.on('output', ({ body }) => (this.printed[body.category] += body.output));
    this.on('hunch/moment', ({ body }) => (this.moment = body));
    this.on('exited', ({ body }) => (this.exitCode = body.exitCode));
    onTestFinished(() => adapter.shutdown());
  }

  lineOf(text: string): number {
    const line =
      String(this.text)
        .split('\n')
        .findIndex((line) => line.includes(text)) + 1;
    if (line === 0) throw new Error(`no line holds '${text}'`);
    return line;
  }

  /** The next stop; its reason is 'terminated' if the session ends instead. */
  nextStop(): Promise<Stopped> {
    return new Promise((resolve) => {
      const settle = ({ event, body }: DebugProtocol.Event) => {
        this.off('stopped', settle).off('terminated', settle);
        resolve(event === 'stopped' ? body : { reason: event });
      };
      this.on('stopped', settle).on('terminated', settle);
    });
  }

  async move(command: string, args: object = {}): Promise<Stopped> {
    const [stop] = await Promise.all([this.nextStop(), this.send(command, { threadId: 1, ...args })]);
    return stop;
  }

  /** Moves, and gives the stopped line's text. */
  async to(command: string, args?: object): Promise<string> {
    const { reason } = await this.move(command, args);
    return reason === 'terminated' ? reason : this.here();
  }

  step(by: string, direction = 'forward'): Promise<string> {
    return this.to('hunch/step', { by, direction });
  }

  async here(): Promise<string> {
    const [{ line }] = await this.frames();
    return String(this.text).split('\n')[line - 1]?.trim().replace(/\s+/g, ' ');
  }

  async frames(): Promise<DebugProtocol.StackFrame[]> {
    return (await this.stackTraceRequest({ threadId: 1 })).body.stackFrames;
  }

  async breakOn(...wanted: (string | [string, object])[]): Promise<DebugProtocol.Breakpoint[]> {
    const breakpoints = wanted.map((one) =>
      typeof one === 'string' ? { line: this.lineOf(one) } : { line: this.lineOf(one[0]), ...one[1] },
    );
    return (await this.setBreakpointsRequest({ source: { path: this.program }, breakpoints })).body
      .breakpoints;
  }

  async filter(filterId: string, condition?: string): Promise<DebugProtocol.Breakpoint> {
    const filterOptions = [{ filterId, condition }];
    return (await this.setExceptionBreakpointsRequest({ filters: [], filterOptions })).body!.breakpoints![0];
  }

  async show(expression: string, context = 'watch'): Promise<string> {
    return (await this.evaluateRequest({ expression, context })).body.result;
  }

  async number(expression: string): Promise<number> {
    return Number(/^-?\w+/.exec(await this.show(expression))?.[0]);
  }

  /** The number of a scope, or of a variable inside it. */
  async reference(scope: string, ...path: string[]): Promise<number> {
    const { scopes } = (await this.scopesRequest({ frameId: 1 })).body;
    let { variablesReference } = scopes.find(({ name }) => name === scope)!;
    for (const step of path) {
      const { variables } = (await this.variablesRequest({ variablesReference, filter: 'named' })).body;
      variablesReference = variables.find(({ name }) => name === step)!.variablesReference;
    }
    return variablesReference;
  }

  /** Values by name, in the order listed. */
  async values(scope: string, ...path: string[]): Promise<Record<string, string>> {
    const variablesReference = await this.reference(scope, ...path);
    const { variables } = (await this.variablesRequest({ variablesReference })).body;
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }
}
