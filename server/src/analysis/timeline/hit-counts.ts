import { CHUNK, hitsUpTo } from './hits';
import type { Sliced, Timeline } from './timeline';
import type { Trigger } from './trigger';

interface KnownCount {
  readonly revision: number;
  /** `times` counts the hits before this step. */
  readonly step: number;
  readonly times: number;
}

/**
 * How often each counting trigger has held since the start of the run. A count belongs to a moment and not to
 * the way there, so it holds in reverse too. Only one count is kept for each; it is moved by scanning.
 */
export class HitCounts {
  private readonly known = new WeakMap<Trigger, KnownCount>();

  constructor(private readonly timeline: Timeline) {}

  /** The counts before the present step, of those triggers that count. */
  *now(triggers: readonly Trigger[]): Sliced<Map<Trigger, number>> {
    const counts = new Map<Trigger, number>();
    for (const trigger of triggers) if (trigger.counts) counts.set(trigger, yield* this.count(trigger));
    return counts;
  }

  /** Takes note of the counts before a step. */
  note(counts: ReadonlyMap<Trigger, number>, step: number): void {
    for (const [trigger, times] of counts) {
      this.known.set(trigger, { revision: this.timeline.revision, step, times });
    }
  }

  private *count(trigger: Trigger): Sliced<number> {
    const { revision, step: present } = this.timeline;
    const known = this.known.get(trigger);
    const isNear = known?.revision === revision && known.step < 2 * present;
    const { step, times } = isNear ? known : { step: 0, times: 0 };
    if (step === present) return times;
    const [from, to] = step < present ? [step, present] : [present, step];
    const between = yield* this.timeline.attempt(this.countBetween(trigger, from, to, present));
    return step < present ? times + between : times - between;
  }

  private *countBetween(trigger: Trigger, from: number, to: number, present: number): Sliced<number> {
    const { timeline } = this;
    let times = 0;
    yield* timeline.travel(from);
    while (timeline.step < to) {
      const end = Math.min(to, timeline.step + CHUNK);
      times += (yield* hitsUpTo(timeline, end, [trigger])).length;
      timeline.runTo(end);
      yield;
    }
    yield* timeline.travel(present);
    return times;
  }
}
