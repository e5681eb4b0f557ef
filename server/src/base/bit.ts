/** 1 or 0, for hot code: V8 makes a call of `+flag` and `Number(flag)`, and a branch of `flag ? 1 : 0`. */
export function bit(flag: boolean): number {
  return +(flag === true);
}
