import { strength } from './arithmetic';
import type { Dice } from './dice';
import type { TageReading } from './reading';
import type { TageShape } from './shape';
import type { TaggedTables } from './tagged-tables';

export const PRESSURE_BITS = 8;
/** How many refusals one success makes up for. */
const RELIEF = 2;
/** A counter any stronger is worn down before its entry is given away. */
const REPLACEABLE_STRENGTH = 1;

/** Gives a mispredicted branch entries with longer history, and ages the useful bits when none are to be had. */
export class Allocator {
  constructor(
    private readonly tables: TaggedTables,
    private readonly shape: TageShape,
    private readonly dice: Dice,
    /** Rises with each entry refused for being useful, and falls with each one taken. */
    private readonly pressure: { value: number },
  ) {}

  /** A miss that another component `covered` seldom gets entries. */
  allocate(reading: TageReading, taken: boolean, covered: boolean): void {
    if (covered && this.dice.roll(5) !== 0) return;
    const last = reading.sets.length - 1;
    // Sometimes starting one further on keeps two branches from evicting each other for ever.
    let table = reading.provider.table + 1;
    if (table < last && this.dice.roll(2) === 0) table++;
    for (let wanted = this.shape.allocations; wanted > 0 && table <= last; table++) {
      if (!this.claim(reading, table, taken)) continue;
      wanted--;
      table++;
    }
    const isFull = this.pressure.value >= 1 << PRESSURE_BITS;
    if (isFull) this.tables.entries.age();
    if (isFull || this.pressure.value < 0) this.pressure.value = 0;
  }

  private claim(reading: TageReading, table: number, taken: boolean): boolean {
    const { pc } = reading.branch;
    const { entries } = this.tables;
    const { ways } = this.shape;
    // When training is late, an earlier run of the branch may have got here first.
    const present = this.tables.find(reading, table);
    if (present >= 0) {
      entries.train(entries.locate(present, pc), taken);
      return true;
    }
    const firstWay = this.dice.roll(ways - 1);
    for (let way = 0; way < ways; way++) {
      const index = reading.sets[table] + (way ^ firstWay);
      const entry = entries.locate(index, pc);
      this.tables.logWrite(reading, table, index);
      if (entries.useful[entry] > 0) {
        this.pressure.value++;
      } else if (strength(entries.counters[entry]) > REPLACEABLE_STRENGTH) {
        entries.train(entry, entries.counters[entry] < 0);
      } else {
        entries.allocate(index, pc, reading.tags[table], taken);
        this.pressure.value -= RELIEF;
        return true;
      }
    }
    return false;
  }
}
