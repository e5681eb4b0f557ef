import { Verdict } from '../../pipelines/pipeline';
import { listening } from '../timeline/hits';
import type { Timeline } from '../timeline/timeline';
import type { MarksAnswer } from './answers';

const MAX_BUCKETS = 512;
/** Instructions replayed for one answer. */
const SLICE = 1 << 18;

/** Counts a run's mispredicts in equal buckets, which widen as more of the run is read. */
export class Marks {
  readonly revision: number;
  private counts: number[] = [];
  private width = 1;
  private scanned = 0;
  private resume: (() => void) | undefined;

  constructor(private readonly timeline: Timeline) {
    this.revision = timeline.revision;
  }

  /** Reads one more slice of the run up to `end`. */
  extend(end: number): MarksAnswer {
    const stopped = this.scanned < end && !this.timeline.aside(() => this.scan(end));
    return {
      progress: stopped || this.scanned >= end ? 1 : this.scanned / end,
      width: this.width,
      mispredicts: this.counts.slice(0, Math.ceil(end / this.width)),
    };
  }

  /** The position of the first mispredict after `position`, or the last before it. */
  nearest(position: number, direction: 'next' | 'previous'): number | null {
    const step = direction === 'next' ? 1 : -1;
    const start = Math.min(Math.floor(position / this.width), this.counts.length - 1);
    for (let bucket = start; bucket >= 0 && bucket < this.counts.length; bucket += step) {
      if (this.counts[bucket] === 0) continue;
      const found = this.within(bucket).filter((index) => Math.sign(index - position) === step);
      if (found.length > 0) return step > 0 ? found[0] : found[found.length - 1];
    }
    return null;
  }

  /** False if the program stopped short. */
  private scan(end: number): boolean {
    const { timeline } = this;
    if (this.resume) this.resume();
    else timeline.seek(0);
    const goal = Math.min(end, this.scanned + SLICE);
    while (goal > this.width * MAX_BUCKETS) this.widen();
    while (this.counts.length * this.width < goal) this.counts.push(0);
    this.eachMispredict(goal - this.scanned, (index) => this.counts[Math.floor(index / this.width)]++);
    this.scanned = timeline.position;
    this.resume = timeline.bookmark();
    return this.scanned === goal;
  }

  private widen(): void {
    const { counts } = this;
    this.width *= 2;
    this.counts = Array.from(
      { length: Math.ceil(counts.length / 2) },
      (_, i) => counts[2 * i] + (counts[2 * i + 1] ?? 0),
    );
  }

  private within(bucket: number): number[] {
    const found: number[] = [];
    const first = bucket * this.width;
    this.timeline.aside(() => {
      this.timeline.seek(first);
      this.eachMispredict(Math.min(this.width, this.scanned - first), (index) => found.push(index));
    });
    return found;
  }

  private eachMispredict(count: number, hear: (index: number) => void): void {
    listening(
      this.timeline.simulation,
      ({ verdict, index }) => verdict === Verdict.Mispredict && hear(index),
      () => this.timeline.advance(count),
    );
  }
}
