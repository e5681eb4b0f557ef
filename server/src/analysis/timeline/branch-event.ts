import { locate } from '../../program/program';
import { hex } from '../../base/numbers';
import { describeInstruction } from '../../machine/describe';
import { Kind } from '../../machine/sites';
import { bitsAt } from '../../pipelines/flights';
import type { Transfer } from '../../pipelines/pipeline';
import { kindOf } from '../report/reporting';
import { VERDICTS } from '../run/tally';
import { listening } from './hits';
import type { BranchEvent } from './moment';
import type { Timeline } from './timeline';

/** What will become of the instruction at the pc, if it is a branch or jump. It is run aside to find out. */
export function upcomingBranch(timeline: Timeline): BranchEvent | undefined {
  const { simulation, position } = timeline;
  const { job, machine, probe } = simulation;
  const { pc, xlen } = machine.hart;
  if (machine.stop || describeInstruction(bitsAt(machine.code, pc), pc, xlen).kind === Kind.None) return;
  let heard: (Transfer & Pick<BranchEvent, 'cause'>) | undefined;
  timeline.aside(() =>
    listening(
      simulation,
      (transfer) => (heard = { ...transfer, cause: probe.causes?.latest(transfer.site) }),
      () => timeline.runBatch(1),
    ),
  );
  if (!heard) return undefined;
  const { site, taken, predictedTaken, verdict, target, lostCycles, cause } = heard;
  return {
    pc: hex(pc),
    span: locate(job.program, pc),
    kind: kindOf(machine.sites, site),
    position,
    execution: probe.tally.executions(site) + 1,
    taken,
    predictedTaken,
    verdict: VERDICTS[verdict],
    target: hex(target),
    lostCycles,
    stalls: probe.model.predictor.stalls ?? false,
    cause: VERDICTS[verdict] === 'correct' ? undefined : cause,
    ...simulation.guarded(() => probe.pipeline.explain(site)),
  };
}

/** The branch or jump that ran at this step, as it looked just before. */
export function branchAt(timeline: Timeline, step: number): BranchEvent | undefined {
  return timeline.aside(() => {
    timeline.seekStep(step);
    return upcomingBranch(timeline);
  });
}
