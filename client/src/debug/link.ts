import { debug, EventEmitter, type DebugSession } from 'vscode';
import type { Moment } from '../../../server/src/analysis/debugging';
import {
  DEBUG_TYPE,
  MOMENT_EVENT,
  RESUMED_EVENT,
  type CustomRequests,
} from '../../../server/src/dap/protocol';

interface Followed {
  readonly session: DebugSession;
  readonly moment: Moment;
  running: boolean;
}

/** The rest of the extension's view of the debugger. It follows the Hunch sessions through their custom events. */
export class DebugLink {
  private readonly changed = new EventEmitter<'stopped' | 'resumed' | 'ended'>();
  /** Fired on each stop and edit, on resume, and when a session ends or another takes its place. */
  readonly onDidChange = this.changed.event;
  private readonly followed = new Map<string, Followed>();
  private current: Followed | undefined;
  readonly subscriptions = [
    this.changed,
    debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (session.type !== DEBUG_TYPE) return;
      if (event === MOMENT_EVENT) this.show({ session, moment: body as Moment, running: false });
      if (event === RESUMED_EVENT) this.resume(session);
    }),
    debug.onDidChangeActiveDebugSession((session) => {
      const followed = session && this.followed.get(session.id);
      if (followed && followed !== this.current) this.show(followed);
    }),
    debug.onDidTerminateDebugSession((session) => this.end(session)),
  ];

  /** The Hunch session that the user is looking at, if any. */
  private get session(): DebugSession | undefined {
    const active = debug.activeDebugSession;
    return this.current?.session ?? (active?.type === DEBUG_TYPE ? active : undefined);
  }

  /** Where that session last stopped. It stays while the program runs, so that views need not flicker. */
  get moment(): Moment | undefined {
    return this.current?.moment;
  }

  /** Whether the program has moved on from `moment`. */
  get running(): boolean {
    return this.current?.running ?? this.session !== undefined;
  }

  /** Rejects, with a message fit to show, if there is no session or the adapter refuses. */
  async request<Answer = unknown, Name extends keyof CustomRequests = keyof CustomRequests>(
    name: Name,
    args: CustomRequests[Name],
  ): Promise<Answer> {
    if (!this.session) throw new Error('No Hunch debug session is running. Press F5 to start one.');
    return (await this.session.customRequest(name, args)) as Answer;
  }

  private show(followed: Followed): void {
    this.followed.set(followed.session.id, followed);
    this.current = followed;
    this.changed.fire(followed.running ? 'resumed' : 'stopped');
  }

  private resume({ id }: DebugSession): void {
    const followed = this.followed.get(id);
    if (!followed) return;
    followed.running = true;
    if (followed === this.current) this.changed.fire('resumed');
  }

  private end({ id }: DebugSession): void {
    this.followed.delete(id);
    if (this.current?.session.id !== id) return;
    this.current = undefined;
    this.changed.fire('ended');
  }
}
