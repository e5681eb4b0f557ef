import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // Inline only the smallest functions, and optimise only what stays hot for ten times the usual while.
  '--max-inlined-bytecode-size-cumulative=0',
  '--interrupt-budget=700000',
  // Keep the young generation small. What survives it is copied either way, and fresh pages are slow to get.
  '--semi-space-growth-factor=1',
];

/**
 * For a command that only assembles. By default V8 spends a third of such a process on optimising code that
 * is about to finish. A simulation needs the defaults.
 */
export function tuneForBriefWork(): void {
  // Flags differ between versions of V8, which complains of one that it lacks. These are for Node 20's.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(FLAGS.join(' '));
}
