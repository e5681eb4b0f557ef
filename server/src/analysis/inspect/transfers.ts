import type { Transfer } from '../../pipelines/pipeline';
import type { Timeline } from '../timeline/timeline';

/** Runs `count` instructions, and tells `hear` of each branch and jump among them. */
export function listenFor(
  timeline: Timeline,
  count: number,
  hear: (transfer: Readonly<Transfer>) => void,
): void {
  const { listener } = timeline.simulation;
  const other = listener.transfer;
  listener.transfer = (transfer) => {
    other?.(transfer);
    hear(transfer);
  };
  try {
    timeline.advance(count);
  } finally {
    listener.transfer = other;
  }
}
