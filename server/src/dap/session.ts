import { basename } from 'node:path';
import { InputError, formatProblem } from '../base/problem';
import { Breakpoints } from './breakpoints/breakpoints';
import type { Client } from './client';
import { Debuggee } from './debuggee';
import { Execution, THREAD } from './execution';
import { launch } from './launch';
import { MemoryViews } from './memory-views';
import { MOMENT_EVENT, type LaunchArguments } from './protocol';
import { Variables } from './variables/variables';

const ERRORS_IN_MESSAGE = 5;

/** What lasts through restarts: the configuration and the breakpoints. A program starts once it has both. */
export class Session {
  readonly breakpoints: Breakpoints;
  readonly variables = new Variables();
  readonly memory = new MemoryViews();
  private args: LaunchArguments = {};
  private current: { debuggee: Debuggee; execution: Execution } | undefined;
  private isConfigured = false;

  constructor(readonly client: Client) {
    this.breakpoints = new Breakpoints(client);
  }

  get execution(): Execution {
    return this.launched.execution;
  }

  /** For work that may be asked for at any time. */
  get debuggee(): Debuggee {
    return this.launched.debuggee;
  }

  /** For work that reads the present. While the program runs there is none. */
  get paused(): Debuggee {
    if (this.execution.running) throw new InputError('the program is running');
    return this.debuggee;
  }

  /** Also restarts. If the program has errors, whatever was running stays as it was. */
  launch(args: LaunchArguments = this.args): void {
    const { client, breakpoints } = this;
    const { launched, problems } = launch(args, client.sources);
    for (const problem of problems) client.printProblem(problem);
    if (!launched) {
      // A client shows this in a small box, and the console has the whole paths.
      const errors = problems
        .filter(({ severity }) => severity === 'error')
        .map(({ span, ...rest }) =>
          formatProblem({ ...rest, span: span && { ...span, file: basename(span.file) } }),
        );
      const more = errors.length > ERRORS_IN_MESSAGE ? ['The debug console lists the rest.'] : [];
      throw new InputError([...errors.slice(0, ERRORS_IN_MESSAGE), ...more].join('\n'));
    }
    const noDebug = args.noDebug === true;
    const debuggee = new Debuggee(launched, {
      breakpoints: () => (noDebug ? breakpoints.budget : breakpoints.triggers),
      print: client.print,
      causes: !noDebug,
    });
    this.close();
    this.args = args;
    const execution = new Execution(debuggee, breakpoints, client, noDebug, () => this.stopped());
    this.current = { debuggee, execution };
    breakpoints.attach(debuggee);
    if (this.isConfigured) this.start();
  }

  configurationDone(): void {
    if (this.isConfigured) return;
    this.isConfigured = true;
    if (this.current) this.start();
  }

  /** Tells the client that all it shows may have changed, though the program has not moved. */
  edited(): void {
    const { client, execution } = this;
    if (execution.stopped?.exception) execution.stopped = { reason: 'pause' };
    client.send(MOMENT_EVENT, this.debuggee.moment);
    if (client.abilities.supportsInvalidatedEvent) client.send('invalidated', { areas: ['all'] });
    this.memory.refresh(client);
  }

  /** For a move that the client cannot know it asked for. */
  announceMove(): void {
    this.client.send('continued', { threadId: THREAD.id, allThreadsContinued: true });
  }

  catchUp(): void {
    this.current?.execution.catchUp();
  }

  close(): void {
    this.current?.execution.abandon();
  }

  private get launched(): NonNullable<Session['current']> {
    if (!this.current) throw new InputError('no program has been launched');
    return this.current;
  }

  private stopped(): void {
    this.variables.forget();
    this.memory.refresh(this.client);
  }

  private start(): void {
    const { stopOnEntry, noDebug } = this.args;
    if (noDebug) this.execution.start();
    // An ELF file's start-up code may have no source to show.
    else if (stopOnEntry === 'auto') this.execution.start(this.breakpoints.anySet ? undefined : 'line');
    else this.execution.start(stopOnEntry === true ? 'instruction' : undefined);
  }
}
