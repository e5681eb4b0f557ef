// The door to a run in time: step, search, change it, and ask for a view.
import { Labels } from '../program/labels';
import { Names } from './expressions/names';
import type { Job } from './run/job';
import type { Simulation } from './run/simulation';
import { Navigator, type NavigatorOptions } from './timeline/navigator';
import type { Timeline } from './timeline/timeline';
import { Inspector } from './views/inspector';
import { observe, type Moment } from './views/moment';

export { causeName } from '../machine/privileged/cause-names';
export { Kind } from '../machine/sites';
export type { Flight, Interval } from '../pipelines/record';
export type { EntryRead } from '../predictors/predictor';
export type { LineRow, LineTable } from '../program/line-table';
export { locate, type Program } from '../program/program';
export { withConditions, type Conditions } from './expressions/conditions';
export { evaluate } from './expressions/evaluate';
export { bytesToPageEnd, memoryRange, readAvailable, writeBytes } from './expressions/memory';
export { controlRegister, FLOAT_VIEWS } from './expressions/registers';
export { splitAssignment } from './expressions/syntax';
export type { NamedTable } from './expressions/tables';
export { addressOf, valueText, type Place, type Value } from './expressions/value';
export { isInSuppliedFunction } from './report/run-problems';
export type { Outcome } from './run/tally';
export type { Call } from './timeline/call-stack';
export { startsLine } from './timeline/line-steps';
export { STRIDES, type Arrival, type Direction, type Stride } from './timeline/navigator';
export { Timeline, type Sliced } from './timeline/timeline';
export type { Hit, Trigger } from './timeline/trigger';
export { atAddresses, atPosition, ON_TRAP, onEbreak, onMispredict } from './timeline/triggers';
export type { Access } from './timeline/watchpoints';
export type * from './views/answers';
export { viewsOf, type BranchView } from './views/branch';
export { entriesRead, entryName, type Change } from './views/changes';
export { Inspector } from './views/inspector';
export type { BranchEvent, Moment } from './views/moment';
export * from './views/query';
export * from './views/wording';

/** A run that can be moved through, asked about and changed. */
export class DebuggedRun {
  readonly navigator: Navigator;
  readonly timeline: Timeline;
  readonly simulation: Simulation;
  readonly inspector: Inspector;
  readonly labels: Labels;
  readonly names: Names;
  private furthest = 0;
  private observed: Moment | undefined;

  constructor(
    readonly job: Job,
    options: NavigatorOptions,
  ) {
    this.navigator = new Navigator(job, options);
    this.timeline = this.navigator.timeline;
    this.simulation = this.timeline.simulation;
    this.inspector = new Inspector(this.timeline);
    this.labels = new Labels(job.program);
    this.names = new Names(this.simulation, this.labels);
  }

  /** As of the latest stop or edit. */
  get moment(): Moment {
    return this.observed ?? this.observe();
  }

  /** Takes note of a new present. Its changes are those since the step `since`. */
  observe(since = this.timeline.step - 1): Moment {
    this.furthest = Math.max(this.furthest, this.timeline.position);
    return (this.observed = observe(this.navigator, since, this.furthest));
  }

  edit(apply: () => void): void {
    this.timeline.edit(apply);
    this.furthest = this.timeline.position;
    this.observe(this.timeline.step);
  }
}
