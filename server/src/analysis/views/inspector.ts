import { InputError } from '../../base/problem';
import { totalsOf } from '../report/reporting';
import { accuracy } from '../report/wording';
import type { Timeline } from '../timeline/timeline';
import type { OverviewAnswer } from './answers';
import { inspectBranches } from './branches';
import { CodeRefs } from './code-refs';
import { Comparer } from './comparer';
import { controlsOf } from './controls';
import { Marks } from './marks';
import { inspectPipeline } from './pipeline';
import type { Answer, Answers, Query } from './query';
import { inspectEntry, inspectTables } from './tables';

/** Answers the panel's questions about one run. Each answer is brief work, and leaves the timeline where it was. */
export class Inspector {
  private readonly refs: CodeRefs;
  private readonly comparer: Comparer;
  private knownMarks: Marks | undefined;

  constructor(private readonly timeline: Timeline) {
    this.refs = new CodeRefs(timeline.simulation);
    this.comparer = new Comparer(timeline, this.refs);
  }

  answer<Q extends Query>(query: Q): Answer<Q> {
    try {
      checkPositions(query);
      return this.dispatch(query) as Answer<Q>;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { error: error.message };
    }
  }

  private dispatch(query: Query): Answers[Query['kind']] {
    const { timeline, refs } = this;
    const present = timeline.position;
    switch (query.kind) {
      case 'overview':
        return this.visit(query.at, () => this.overview(present));
      case 'controls':
        return { controls: controlsOf(timeline.simulation.job.model) };
      case 'marks':
        return this.marks.extend(query.end ?? present);
      case 'mispredict':
        return { position: this.marks.nearest(query.at ?? present, query.direction) };
      case 'tables':
        return this.visit(query.at, () => inspectTables(timeline, refs, query));
      case 'entry':
        return this.visit(query.at, () => inspectEntry(timeline.simulation, refs, query));
      case 'pipeline':
        return inspectPipeline(timeline, refs, query.at ?? present, query.until);
      case 'branches':
        return this.visit(query.at, () => inspectBranches(timeline.simulation, refs, query));
      case 'compare':
        return this.comparer.extend(query.at ?? present, query);
      default:
        throw new InputError('unknown kind of query');
    }
  }

  private get marks(): Marks {
    if (this.knownMarks?.revision !== this.timeline.revision) this.knownMarks = new Marks(this.timeline);
    return this.knownMarks;
  }

  private visit<T>(position: number | undefined, look: () => T): T {
    return this.timeline.aside(() => {
      if (position !== undefined) this.timeline.seek(position);
      return look();
    });
  }

  private overview(present: number): OverviewAnswer {
    const { simulation, position } = this.timeline;
    const { stop, hart } = simulation.machine;
    simulation.finish();
    const next = stop?.reason === 'exit' ? null : this.refs.at(stop?.pc ?? hart.pc);
    const totals = totalsOf(simulation);
    return { position, present, next, totals, accuracy: accuracy(totals) };
  }
}

/** Queries come from outside, and a replay towards a position that is no count would never arrive. */
function checkPositions(query: Query): void {
  for (const [key, value] of Object.entries(query)) {
    if (!['at', 'end', 'until'].includes(key) || value === undefined) continue;
    if (!Number.isSafeInteger(value) || value < 0)
      throw new InputError(`${key} must be a count of instructions`);
  }
}
