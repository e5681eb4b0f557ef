import { brief } from '../format';

export interface Axis {
  readonly title: string;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** Where a value lies along the axis, from 0 to 1. */
  place(value: number): number;
}

/** From 0 to `most`, or on to the next tick, with ticks at whole round numbers. */
export function linearAxis(title: string, most: number, end: 'exact' | 'rounded'): Axis {
  const step = roundStep(Math.max(most / 5, 1));
  const top = Math.max(1, end === 'exact' ? most : step * Math.ceil(most / step));
  const ticks = Array.from({ length: Math.floor(top / step) + 1 }, (_, i) => ({
    value: i * step,
    label: brief(i * step),
  }));
  return { title, ticks, place: (value) => value / top };
}

/** Powers of ten, with a place for zero one step below the lowest. */
export function logAxis(title: string, values: readonly number[]): Axis {
  const positive = values.filter((value) => value > 0);
  const lowest = positive.length === 0 ? 0 : Math.floor(Math.log10(Math.min(...positive)));
  const highest = Math.max(lowest + 1, Math.ceil(Math.log10(Math.max(...values, 1))));
  const start = positive.length < values.length ? lowest - 1 : lowest;
  const ticks = Array.from({ length: highest - start + 1 }, (_, i) => {
    const value = start + i < lowest ? 0 : 10 ** (start + i);
    return { value, label: brief(value) };
  });
  return {
    title,
    ticks,
    place: (value) => (value === 0 ? 0 : (Math.log10(value) - start) / (highest - start)),
  };
}

/** Percentages from a round number at or below `least` up to 100. */
export function percentAxis(title: string, least: number): Axis {
  const step = Math.min(roundStep(Math.max((100 - least) / 4, 1)), 25);
  const steps = Math.max(1, Math.ceil((100 - least) / step));
  const ticks = Array.from({ length: steps + 1 }, (_, i) => ({
    value: 100 - i * step,
    label: `${100 - i * step}%`,
  }));
  return { title, ticks, place: (value) => 1 - (100 - value) / (steps * step) };
}

/** The smallest of 1, 2, 5, 10, 20… that is at least `least`. */
function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}
