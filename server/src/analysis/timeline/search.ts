import { HitCounts } from './hit-counts';
import { CHUNK, hitsUpTo, scanUpTo, visit } from './hits';
import type { Sliced, Timeline } from './timeline';
import type { Hit, Trigger } from './trigger';

/** Asked again for each chunk, so that a breakpoint set during a run takes effect. */
export type Triggers = () => readonly Trigger[];

/** A search starts with short chunks, since most find what they want within a few steps. */
const FIRST_CHUNK = 32;
const GROWTH = 4;

/**
 * Finds the nearest moment at which a trigger holds, in either direction, and leaves the timeline there. Each
 * search returns all the hits of that moment; with none, the timeline is at the end or the start of the run.
 * A search that is given up leaves it at a moment that has been searched up to.
 */
export class Search {
  private readonly counts: HitCounts;

  constructor(
    private readonly timeline: Timeline,
    private readonly log: (hit: Hit) => void,
    private readonly expectsInput: () => boolean,
  ) {
    this.counts = new HitCounts(timeline);
  }

  /** `earliest` is the first moment that may be found. By default the present is not. */
  *forward(triggers: Triggers, earliest = this.timeline.step + 1): Sliced<Hit[]> {
    const { timeline } = this;
    const { machine } = timeline.simulation;
    const found: Hit[] = [];
    let isHeld = false;
    for (let length = FIRST_CHUNK; ; length = Math.min(length * GROWTH, CHUNK)) {
      const active = triggers();
      const times = yield* this.counts.now(active);
      // A file call is made only once nothing has been found before it.
      const candidates = isHeld
        ? timeline.releasing(() => scanUpTo(timeline, timeline.step + 1, active))
        : scanUpTo(timeline, timeline.step + length, active);
      const [end, stop] = [timeline.step, machine.stop];
      isHeld = timeline.isHeld;
      const timesAtEnd = new Map(times);
      for (const hit of visit(timeline, candidates)) {
        if (!hit) {
          if (found.length > 0 && timeline.step > found[0].time) break;
          if (found.length === 0) yield;
          continue;
        }
        if (found.length > 0 && hit.time > found[0].time) break;
        const number = tick(times, hit, 1);
        // A step that waits for input will be scanned again.
        if (hit.step < end) tick(timesAtEnd, hit, 1);
        if (hit.time >= earliest) this.take(hit, number, found);
      }
      if (found.length > 0 && (found[0].time < end || stop)) {
        timeline.seekStep(found[0].time);
        return found;
      }
      this.counts.note(timesAtEnd, end);
      timeline.runTo(end);
      // Running nothing clears the stop, so that the user can pause here.
      if (isHeld) machine.run(0);
      else if (stop && !machine.stop) timeline.runBatch(1);
      if (stop && !isHeld && !(stop.reason === 'input' && this.expectsInput())) return found;
      if (candidates.length > 0) timeline.keep();
      if (stop) earliest = Math.max(earliest, end + 1);
      yield stop && !isHeld ? 'input' : undefined;
    }
  }

  *backward(triggers: Triggers): Sliced<Hit[]> {
    const { timeline } = this;
    const origin = timeline.step;
    const found: Hit[] = [];
    // The steps before a moment that was found may have more hits for it.
    const isOpen = (): boolean => found.length === 0 || found[0].time === timeline.step;
    for (let length = FIRST_CHUNK; timeline.step > 0 && isOpen(); length = Math.min(length * GROWTH, CHUNK)) {
      const active = triggers();
      const times = yield* this.counts.now(active);
      const start = Math.max(0, timeline.step - length);
      const hits = yield* timeline.attempt(this.hitsBackTo(start, active));
      for (const hit of hits.reverse()) {
        const number = tick(times, hit, -1) + 1;
        if (hit.time < origin && hit.time >= (found[0]?.time ?? 0)) this.take(hit, number, found);
      }
      this.counts.note(times, start);
      timeline.seekStep(start);
      if (found.length === 0) yield;
    }
    timeline.seekStep(found[0]?.time ?? 0);
    return found;
  }

  private *hitsBackTo(start: number, triggers: readonly Trigger[]): Sliced<Hit[]> {
    const end = this.timeline.step;
    yield* this.timeline.travel(start);
    return yield* hitsUpTo(this.timeline, end, triggers);
  }

  private take(hit: Hit, number: number, found: Hit[]): void {
    if (hit.trigger.counts?.(number) === false) return;
    if (hit.text === undefined) found.push(hit);
    else this.log(hit);
  }
}

/** Moves the count of a hit's trigger, if it has one, and returns the new count. */
function tick(times: Map<Trigger, number>, { trigger }: Hit, by: number): number {
  const count = times.get(trigger);
  if (count === undefined) return 0;
  times.set(trigger, count + by);
  return count + by;
}
