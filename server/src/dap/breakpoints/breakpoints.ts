import type { DebugProtocol } from '@vscode/debugprotocol';
import { atPosition, type Hit, type Trigger } from '../../analysis/debugging';
import { InputError } from '../../base/problem';
import type { Client } from '../client';
import type { Debuggee } from '../debuggee';
import type { StopReason } from '../stops';
import type { Bound, Wanted } from './kinds';

interface Entry {
  readonly id: number;
  readonly wanted: Wanted;
  bound?: Bound;
}

/** All the breakpoints, in the groups in which the client sets them. They outlive a restart. */
export class Breakpoints {
  stopsAtExit = false;
  /** Stops at `maxInstructions`, if that is given. */
  budget: readonly Trigger[] = [];
  private readonly groups = new Map<string, Entry[]>();
  private debuggee: Debuggee | undefined;
  private lastId = 0;

  constructor(private readonly client: Client) {}

  get triggers(): Trigger[] {
    return [...this.entries.flatMap(({ bound }) => bound?.triggers ?? []), ...this.budget];
  }

  /** Whether the user has set any in this program. */
  get anySet(): boolean {
    return this.entries.some(({ bound }) => bound?.triggers.length && !bound.isDefault);
  }

  /** Replaces a group. */
  set(group: string, wanted: readonly Wanted[]): DebugProtocol.Breakpoint[] {
    const entries = wanted.map((one) => ({ id: ++this.lastId, wanted: one }));
    this.groups.set(group, entries);
    return entries.map((entry) => this.bind(entry));
  }

  /** Binds them all to a new run, in which their lines may have other addresses. */
  attach(debuggee: Debuggee): void {
    const { maxInstructions } = debuggee.job.options;
    this.debuggee = debuggee;
    this.budget = maxInstructions === undefined ? [] : [atPosition(maxInstructions)];
    for (const entry of this.entries) {
      this.client.send('breakpoint', { reason: 'changed', breakpoint: this.bind(entry) });
    }
  }

  explain(hits: readonly Hit[]): StopReason {
    const found = hits.flatMap((hit) =>
      this.entries.flatMap(({ id, bound }) =>
        bound?.triggers.includes(hit.trigger) ? [{ id, ...bound.stop(hit) }] : [],
      ),
    );
    if (found.length === 0) return { reason: 'pause', description: 'Paused at the instruction budget' };
    const { id, ...first } = found.find(({ exception }) => !exception) ?? found[0];
    return { ...first, hitBreakpointIds: found.map((one) => one.id) };
  }

  private get entries(): Entry[] {
    return [...this.groups.values()].flat();
  }

  private bind(entry: Entry): DebugProtocol.Breakpoint {
    const { id, wanted } = entry;
    const { debuggee } = this;
    try {
      entry.bound = undefined;
      entry.bound = debuggee && wanted.bind(debuggee);
      if (entry.bound) return { id, verified: true, ...entry.bound.where };
      return wanted.foresee
        ? { id, verified: true, ...wanted.foresee() }
        : { id, verified: false, reason: 'pending' };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { id, verified: false, message: error.message, reason: debuggee ? 'failed' : 'pending' };
    }
  }
}
