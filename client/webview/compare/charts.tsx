import type { VNode } from 'preact';
import type { Compared } from '../../../server/src/analysis/debugging';
import { counted, percent } from '../../../server/src/base/numbers';
import { linearAxis, logAxis, percentAxis } from './axes';
import { Chart } from './chart';

/** About this many points of an accuracy curve carry a marker. */
const MARKERS = 4;

/** Each predictor at its own size, marked large, on the curve of its other sizes. */
export function StorageChart({ predictors }: { predictors: readonly Compared[] }): VNode {
  const all = predictors.flatMap(({ sizes }) => sizes);
  const lines = predictors.map(({ spec: name, sizes }) => ({
    name,
    points: sizes.map(({ spec, storageBits, mispredicts }) => ({
      x: storageBits,
      y: mispredicts,
      size: spec === name ? 1.3 : 0.6,
      title: `${spec}: ${counted(mispredicts, 'mispredict')} with ${counted(storageBits, 'bit')}`,
    })),
  }));
  const bits = all.map(({ storageBits }) => storageBits);
  return (
    <Chart
      title="Misses against storage"
      name="storage"
      x={logAxis('bits of storage; small marks are other table sizes', bits)}
      y={linearAxis('mispredicts', Math.max(...all.map(({ mispredicts }) => mispredicts)), 'rounded')}
      lines={lines}
      rows={[
        ['predictor', 'storageBits', 'mispredicts'],
        ...all.map((p) => [p.spec, p.storageBits, p.mispredicts]),
      ]}
    />
  );
}

export function AccuracyChart({ predictors }: { predictors: readonly Compared[] }): VNode {
  const positions = predictors[0].accuracy.map(({ position }) => position);
  const every = Math.ceil(positions.length / MARKERS);
  const lines = predictors.map(({ spec: name, accuracy }, series) => ({
    name,
    points: accuracy.map(({ position, share }, i) => ({
      x: position,
      y: 100 * share,
      // Staggered, so that curves which coincide can still be told apart.
      size: i % every === series % every ? 0.9 : 0,
      title: `${name}: ${percent(share, 1)} right, up to ${counted(position, 'instruction')}`,
    })),
  }));
  return (
    <Chart
      title="Accuracy over time"
      name="accuracy"
      x={linearAxis('instructions run', Math.max(...positions), 'exact')}
      y={percentAxis('accuracy', Math.min(...lines.flatMap(({ points }) => points.map(({ y }) => y))))}
      lines={lines}
      rows={[
        ['instructions', ...predictors.map(({ spec }) => spec)],
        ...positions.map((position, i) => [position, ...predictors.map(({ accuracy }) => accuracy[i].share)]),
      ]}
    />
  );
}
