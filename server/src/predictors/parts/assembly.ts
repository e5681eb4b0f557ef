import { bit } from '../../base/bit';
import type { Diagnosis, EntryRead, Table } from '../predictor';
import { ALL_SLOTS, type InFlight, type Part, type Rule, type Source } from './part';
import { Ram } from './ram';

/** A rule with its parts: a whole predictor, which may in turn be a part of another. */
export class Assembly implements Rule, Part, Source {
  readonly storageBits: number;
  /** Negative for a custom predictor that claims less storage than its global history takes. */
  readonly ownBits: number;
  readonly historyBits: number;
  readonly tables: readonly Table[];
  private readonly shifting: readonly Part[];
  private readonly following: readonly Part[];
  private readonly answers = new Uint8Array(ALL_SLOTS);
  /** What the latest watched prediction read, in order. */
  private log: Source[] = [];

  constructor(
    readonly rule: Rule,
    readonly parts: readonly Part[],
  ) {
    this.ownBits = parts.reduce((sum, part) => sum + (part.storageBits ?? 0), 0);
    this.storageBits = Math.max(this.ownBits, 0);
    this.historyBits = Math.max(0, ...parts.map((part) => part.historyBits ?? 0));
    // Local histories are declared before the tables that they index, but shown after them.
    const rank = (part: Part): number => Number(part instanceof Ram && part.shape.look.kind === 'histories');
    this.tables = [...parts].sort((a, b) => rank(a) - rank(b)).flatMap((part) => part.tables ?? []);
    this.shifting = parts.filter((part) => part.shift);
    this.following = parts.filter((part) => part.follow);
  }

  predict(branch: InFlight): boolean {
    branch.reads?.push(this);
    const taken = branch.reads ? this.watch(branch) : this.rule.predict(branch);
    this.answers[branch.slot] = bit(taken);
    return taken;
  }

  /** What `predict` answered. */
  said(branch: InFlight): boolean {
    return this.answers[branch.slot] === 1;
  }

  train(branch: InFlight, taken: boolean): void {
    this.rule.train(branch, taken);
  }

  reason(branch: InFlight): string {
    return this.rule.reason(branch);
  }

  shift(pc: number, taken: boolean, target: number): void {
    const { shifting } = this;
    for (let i = 0; i < shifting.length; i++) shifting[i].shift?.(pc, taken, target);
  }

  follow(branch: InFlight, taken: boolean): void {
    const { following } = this;
    for (let i = 0; i < following.length; i++) following[i].follow?.(branch, taken);
  }

  /** Predicts, and logs what is read for `reads` and `diagnose`. */
  watch(branch: InFlight): boolean {
    const outer = branch.reads;
    branch.reads = this.log = [];
    const taken = this.rule.predict(branch);
    branch.reads = outer;
    return taken;
  }

  reads(branch: InFlight): EntryRead[] {
    // Earlier reads lead to later ones, so the last is the one that answers.
    const { decides, also = [] } = this.rule.basis?.(branch) ?? { decides: [...new Set(this.log)].reverse() };
    return [...decides, ...also].flatMap((source) => source.reads(branch));
  }

  diagnose(branch: InFlight, diagnosis: Diagnosis): void {
    const basis = this.rule.basis?.(branch);
    for (const source of basis?.decides ?? this.log) source.diagnose?.(branch, diagnosis);
    // An entry that did not decide may still be shared, but its being cold cost nothing.
    const { cold } = diagnosis;
    for (const source of basis?.also ?? []) source.diagnose?.(branch, diagnosis);
    diagnosis.cold = cold;
  }
}
