import { debug, EventEmitter, type DebugSession, type Disposable, type Event } from 'vscode';
import type { Moment } from '../../../server/src/analysis/debugging';
import {
  DEBUG_TYPE,
  MOMENT_EVENT,
  RESUMED_EVENT,
  type CustomRequests,
} from '../../../server/src/dap/protocol';

/** The rest of the extension's view of the debugger. */
export interface DebugLink {
  /** The Hunch session that the user is looking at, if any. */
  readonly session: DebugSession | undefined;
  /** Where that session last stopped. It stays while the program runs, so that views need not flicker. */
  readonly moment: Moment | undefined;
  /** Whether the program has moved on from `moment`. */
  readonly running: boolean;
  /** Fired on each stop and edit, on resume, and when a session ends or another takes its place. */
  readonly onDidChange: Event<'stopped' | 'resumed' | 'ended'>;
  /** Rejects, with a message fit to show, if there is no session or the adapter refuses. */
  request<Answer = unknown, Name extends keyof CustomRequests = keyof CustomRequests>(
    name: Name,
    args: CustomRequests[Name],
  ): Promise<Answer>;
}

interface Followed {
  readonly session: DebugSession;
  readonly moment: Moment;
  running: boolean;
}

/** Follows the Hunch sessions through their custom events. */
export class SessionLink implements DebugLink, Disposable {
  private readonly changed = new EventEmitter<'stopped' | 'resumed' | 'ended'>();
  readonly onDidChange = this.changed.event;
  private readonly followed = new Map<string, Followed>();
  private current: Followed | undefined;
  private readonly subscriptions = [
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

  get session(): DebugSession | undefined {
    const active = debug.activeDebugSession;
    return this.current?.session ?? (active?.type === DEBUG_TYPE ? active : undefined);
  }

  get moment(): Moment | undefined {
    return this.current?.moment;
  }

  get running(): boolean {
    return this.current?.running ?? this.session !== undefined;
  }

  async request<Answer, Name extends keyof CustomRequests>(
    name: Name,
    args: CustomRequests[Name],
  ): Promise<Answer> {
    if (!this.session) throw new Error('No Hunch debug session is running. Press F5 to start one.');
    return (await this.session.customRequest(name, args)) as Answer;
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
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
