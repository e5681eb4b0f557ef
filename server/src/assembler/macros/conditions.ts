import { Mistake } from '../mistake';
import { type Site, textOf } from '../source/line';

interface Condition {
  readonly site: Site;
  /** Whether the present arm is assembled. */
  active: boolean;
  /** Whether no later arm can be. */
  settled: boolean;
  hasElse: boolean;
}

/** The open `.if`s or `#if`s. A test is not run where its answer cannot matter. */
export class Conditions {
  private readonly open: Condition[] = [];

  get depth(): number {
    return this.open.length;
  }

  get skipping(): boolean {
    return this.open.length > 0 && !this.open[this.open.length - 1].active;
  }

  begin(site: Site, test: () => boolean): void {
    const settled = this.skipping;
    this.open.push({ site, active: false, settled, hasElse: false });
    this.alternative(site, test);
  }

  /** Without a test, it is the last arm. */
  alternative(site: Site, test?: () => boolean): void {
    const condition = this.innermost(site);
    if (condition.hasElse) throw new Mistake(`'${textOf(site)}' comes after this condition's 'else'`, site);
    condition.hasElse = !test;
    condition.active = false;
    if (condition.settled) return;
    // If the test is in error, no arm is taken.
    condition.settled = true;
    condition.active = condition.settled = test?.() ?? true;
  }

  end(site: Site): void {
    this.innermost(site);
    this.open.pop();
  }

  /** For leaving a macro from inside its conditions. */
  unwindTo(depth: number): void {
    this.open.splice(depth);
  }

  finish(): void {
    const [site] = this.open.splice(0).map((condition) => condition.site);
    if (site) throw new Mistake(`this '${textOf(site)}' has no matching '${textOf(site)[0]}endif'`, site);
  }

  private innermost(site: Site): Condition {
    const condition = this.open.at(-1);
    if (!condition) throw new Mistake(`'${textOf(site)}' has no matching '${textOf(site)[0]}if'`, site);
    return condition;
  }
}
