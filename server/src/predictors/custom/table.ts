import { hex } from '../../base/numbers';
import { updatesToTurn } from '../parts/counters';
import { counterLook, headingOf, historyLook, type Look, tableOf } from '../parts/looks';
import { Users } from '../parts/users';
import type { Diagnosis, EntryRead, Table } from '../predictor';
import type { Journal } from './journal';

const LOOKS = { counters: counterLook, histories: historyLook };

/** One table of a user's predictor, whichever instance of it is the live one. */
export class CustomTable {
  readonly shown: Table;
  /** Present if the table says which entry a branch reads. */
  readonly writers: Users | undefined;
  /** If it also holds counters: by entry, the updates so far, up to those that could turn a fresh one. */
  private readonly warmth: { readonly updates: Uint8Array; readonly needed: number } | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly position: number,
    suffix: string,
  ) {
    const { name, description: told, kind, size, bits, index } = journal.instance.tables[position];
    const description = String(told ?? 'A table of the custom predictor');
    const look = bits <= 32 && (kind === 'counters' || kind === 'histories') ? LOOKS[kind] : numberLook;
    this.writers = index && new Users(size);
    this.shown = {
      ...tableOf({ ...headingOf(name, suffix), description, size }, look(bits), (at) => this.value(at)),
      ...(this.writers?.shown() ?? { isUsed: (at) => this.value(at) !== 0 }),
    };
    this.warmth =
      index && kind === 'counters' && bits <= 8
        ? { updates: new Uint8Array(size), needed: updatesToTurn(this.value(0), bits) }
        : undefined;
  }

  noteUser(pc: number): void {
    const { warmth } = this;
    const index = this.index(pc);
    this.writers?.note(index, pc);
    if (warmth && warmth.updates[index] < warmth.needed) warmth.updates[index]++;
  }

  diagnose(pc: number, diagnosis: Diagnosis): void {
    const { warmth } = this;
    const index = this.index(pc);
    if (warmth && warmth.updates[index] < warmth.needed) diagnosis.cold = true;
    diagnosis.suspect(this.writers?.rivalOf(index, pc) ?? NaN, this.shown.name, index);
  }

  read(pc: number): EntryRead {
    const { name, kind, bits, row } = this.shown;
    const index = this.index(pc);
    const counter = kind === 'counters' ? { value: this.value(index), bits } : undefined;
    const arithmetic = `index(${hex(pc)}) = ${index}`;
    return { table: name, index, arithmetic, state: row(index).join(', '), counter };
  }

  private value(index: number): number {
    const { instance } = this.journal;
    // A guard for each entry would be too slow, so one is set up only to report a failure.
    try {
      return Number(instance.tables[this.position].value(index));
    } catch {
      return instance.call('value', () => Number(instance.tables[this.position].value(index)));
    }
  }

  private index(pc: number): number {
    const { instance } = this.journal;
    const { name, size } = this.shown;
    instance.enter('index');
    const index = instance.tables[this.position].index?.(pc) ?? NaN;
    if (Number.isInteger(index) && index >= 0 && index < size) return instance.leave(index);
    throw new Error(`it must return an entry of ${name}, from 0 to ${size - 1}, not ${index}`);
  }
}

function numberLook(bits: number): Look {
  const heat = (value: number): number => Math.tanh((value || 0) / 4);
  return { kind: 'entries', bits, columns: ['value'], cells: (value) => [String(value)], heat };
}
