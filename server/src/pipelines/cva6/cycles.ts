/**
 * A table of cycle numbers. It is a plain array for speed: V8 then computes with small integers, where a
 * Float64Array would turn every cycle in the model into a double, and an Int32Array would overflow.
 */
export function cycleTable(length: number): number[] {
  return Array.from({ length }, () => 0);
}
