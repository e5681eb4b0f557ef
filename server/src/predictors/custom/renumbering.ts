const FIRST_ADDRESS = 0x10000;
/** Only so many branches are searched for a neighbour, which keeps the search from growing quadratic. */
const MOST_SEARCHED = 1 << 13;

/**
 * Gives branches consecutive addresses. That makes a twin of a predictor whose tables cannot be reached: in
 * any table indexed by address that has room for them all, no two share an entry.
 */
export class Renumbering {
  private readonly numbers = new Map<number, number>();
  private readonly pcs: number[] = [];
  /** For each branch, the other with the most low address bits in common, among the first `searched`. */
  private readonly neighbours: number[] = [];
  private readonly searched: number[] = [];

  address(pc: number): number {
    return FIRST_ADDRESS + 4 * this.number(pc);
  }

  /** The branch that is likeliest to share this one's entries, or NaN. */
  neighbourOf(pc: number): number {
    const { pcs, neighbours, searched } = this;
    const number = this.number(pc);
    const firstDifference = (other: number): number => ((pc ^ other) & -(pc ^ other)) >>> 0;
    for (; searched[number] < Math.min(pcs.length, MOST_SEARCHED); searched[number]++) {
      const other = pcs[searched[number]];
      if (firstDifference(other) > firstDifference(neighbours[number])) neighbours[number] = other;
    }
    return neighbours[number] === pc ? NaN : neighbours[number];
  }

  private number(pc: number): number {
    const known = this.numbers.get(pc);
    if (known !== undefined) return known;
    this.numbers.set(pc, this.pcs.length);
    this.neighbours.push(pc);
    this.searched.push(0);
    return this.pcs.push(pc) - 1;
  }
}
