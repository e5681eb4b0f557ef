import { bit } from '../../base/bit';
import { grouped } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { type SavedState, saveState, type SavesItself } from '../../base/state';
import type { ModuleLoader } from '../model';
import { type Change, CHANGES, Instance } from './instance';

const MOST_CALLS = 1 << 24;
const PAGE = 1 << 14;

/** A call in one word: its place in `CHANGES`, the outcome, the slot, and the branch's number. */
const TAKEN = 4;
const SLOT_SHIFT = 3;
const BRANCH_SHIFT = 11;
const MOST_BRANCHES = 2 ** (32 - BRANCH_SHIFT);

/** Pages never change, so saved states share those they have in common, whichever future came after. */
interface Page {
  readonly previous: Page | undefined;
  readonly calls: Uint32Array;
}

/**
 * A user's predictor that can step back. Its state may be in closures, module variables or #private fields,
 * where no copy can reach; so every call that changes it is written down, to be replayed on a new instance.
 */
export class Journal implements SavesItself {
  instance: Instance;
  private readonly recording: boolean;
  private readonly numbers = new Map<number, number>();
  private readonly branches: { pc: number; target: number }[] = [];
  private sealed: Page | undefined = undefined;
  private readonly open = new Uint32Array(PAGE);
  private pending = 0;
  private total = 0;

  constructor(
    private readonly path: string,
    private readonly modules: ModuleLoader,
    private readonly pcShift: number,
  ) {
    this.instance = this.instantiate();
    this.recording = this.instance.predictor.plainState !== true;
  }

  change(method: Change, slot: number, pc: number, taken: boolean, target: number): boolean {
    if (this.recording) this.record(method, slot, pc, taken, target);
    return this.instance.change(method, slot, pc, taken, target);
  }

  saveState(): SavedState {
    if (!this.recording) return saveState(this.instance);
    const bytes = this.pending * this.open.BYTES_PER_ELEMENT;
    this.seal();
    const { sealed, total } = this;
    return { bytes, restore: () => this.restore(sealed, total) };
  }

  private instantiate(): Instance {
    return this.modules.guard(() => new Instance(this.path, this.modules, this.pcShift));
  }

  private record(method: Change, slot: number, pc: number, taken: boolean, target: number): void {
    if (++this.total > MOST_CALLS) return;
    let number = this.numbers.get(pc);
    if (number === undefined || !Object.is(this.branches[number].target, target)) {
      if (this.branches.length === MOST_BRANCHES) return void (this.total = MOST_CALLS + 1);
      number = this.branches.push({ pc, target }) - 1;
      this.numbers.set(pc, number);
    }
    this.open[this.pending++] =
      CHANGES.indexOf(method) | (bit(taken) * TAKEN) | (slot << SLOT_SHIFT) | (number << BRANCH_SHIFT);
    if (this.pending === PAGE) this.seal();
  }

  private seal(): void {
    if (this.pending > 0) this.sealed = { previous: this.sealed, calls: this.open.slice(0, this.pending) };
    this.pending = 0;
  }

  private restore(sealed: Page | undefined, total: number): void {
    if (sealed === this.sealed && total === this.total) return;
    if (total > MOST_CALLS) {
      const why = `it has learnt more than ${grouped(MOST_CALLS)} times, which is too many to replay`;
      const remedy = 'keep its state in ordinary fields and set plainState';
      throw new InputError(`cannot step the custom predictor back: ${why}; ${remedy}`, { file: this.path });
    }
    // If the state lies ahead of the present, only what lies between is replayed.
    const present = this.pending === 0 && this.total <= MOST_CALLS ? this.sealed : undefined;
    const pages: Page[] = [];
    let page = sealed;
    for (; page && page !== present; page = page.previous) pages.push(page);
    if (!page) this.instance = this.instantiate();
    while (pages.length > 0) this.modules.guard(() => this.replay(pages));
    this.sealed = sealed;
    this.pending = 0;
    this.total = total;
  }

  /** Takes about a full page of calls off the end of `pages`: little enough for one guard's time limit. */
  private replay(pages: Page[]): void {
    const { instance } = this;
    for (let done = 0; done < PAGE && pages.length > 0;) {
      for (const call of pages.pop()?.calls ?? []) {
        const { pc, target } = this.branches[call >>> BRANCH_SHIFT];
        const slot = (call >>> SLOT_SHIFT) & 0xff;
        instance.change(CHANGES[call & (TAKEN - 1)], slot, pc, (call & TAKEN) !== 0, target);
        done++;
      }
    }
  }
}
