import { totalsOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import { findSymbol, type ProgramSymbol } from '../../program/program';
import { didYouMean } from '../../base/nearest';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { CSR_BY_NAME } from '../../isa/csrs';
import { REGISTERS } from '../../isa/registers';
import type { Labels } from '../../program/labels';
import type { Scope } from './evaluate';
import { MEMORY_VIEWS, memoryRange, readAvailable } from './memory';
import { FLOAT_VIEWS, controlRegister, floatRegister, integerRegister, programCounter } from './registers';
import { namedTables, type NamedTable } from './tables';
import { addressOf, constant, valueText, type Place } from './value';

const STATISTICS = ['instructions', 'cycles', 'mispredicts', 'redirects', 'directionMisses'] as const;
const WORD = 4;
/** A watchpoint on a label covers its object, or all up to the next label, but no more than this. */
const MAX_WATCHED = 1 << 16;

/**
 * The names of one run: registers, then the program's symbols, then tables, CSRs and statistics. A `$` before
 * a name skips the symbols.
 */
export class Names implements Scope {
  readonly xlen: number;
  readonly tables: readonly NamedTable[];
  private readonly places = new Map<string, Place>();
  private readonly symbols = new Map<string, readonly ProgramSymbol[]>();

  constructor(
    private readonly simulation: Simulation,
    private readonly labels: Labels,
  ) {
    this.xlen = simulation.job.program.xlen;
    this.tables = namedTables(simulation);
  }

  /** For completion. */
  all(): string[] {
    const own = [...this.simulation.job.program.symbols, ...this.tables].map(({ name }) => name);
    return [
      ...new Set([
        'pc',
        ...REGISTERS.keys(),
        ...own,
        ...MEMORY_VIEWS.keys(),
        ...STATISTICS,
        ...CSR_BY_NAME.keys(),
      ]),
    ];
  }

  place(name: string): Place {
    const place = this.places.get(name) ?? this.lookUp(name);
    if (this.symbolsNamed(name).length < 2) this.places.set(name, place);
    return place;
  }

  /** A table's entry; memory as some type; or a word of the array that a symbol or register points at. */
  indexed(name: string): (index: bigint) => Place {
    const { simulation, xlen } = this;
    const { hart } = simulation.machine;
    if (!this.symbol(name)) {
      const table = this.table(name);
      if (table) return table.entry;
      const view = MEMORY_VIEWS.get(plain(name));
      if (view) return (address) => view(hart, addressOf(address, xlen));
    }
    const base = this.place(name);
    return (index) => this.indexed('$word')(BigInt(addressOf(base.read(), xlen)) + index * BigInt(WORD));
  }

  /** The table of this name, unless a symbol has it. */
  table(name: string): NamedTable | undefined {
    if (this.symbol(name)) return undefined;
    return this.tables.find((table) => table.name.toLowerCase() === plain(name));
  }

  /** Where linked files share a name, it means what it does in the file that is running. */
  private symbol(name: string): ProgramSymbol | undefined {
    const symbols = this.symbolsNamed(name);
    if (symbols.length < 2) return symbols.at(0);
    const { job, machine } = this.simulation;
    const file = job.program.lines.at(machine.hart.pc)?.file;
    return symbols.find(({ span }) => span && span.file === file) ?? findSymbol({ symbols }, name);
  }

  private symbolsNamed(name: string): readonly ProgramSymbol[] {
    const symbols =
      this.symbols.get(name) ?? this.simulation.job.program.symbols.filter((symbol) => symbol.name === name);
    this.symbols.set(name, symbols);
    return symbols;
  }

  private lookUp(name: string): Place {
    const symbol = this.symbol(name);
    // `A0` may be a label, but `a0` never is.
    if (symbol && !REGISTERS.has(name)) return this.symbolPlace(symbol);
    const csr = CSR_BY_NAME.get(plain(name));
    const place =
      this.register(plain(name)) ??
      this.singleEntry(name) ??
      (csr && controlRegister(this.simulation, csr)) ??
      this.statistic(plain(name));
    if (!place) throw new InputError(`unknown name '${name}'${didYouMean(name, this.all())}`);
    return place;
  }

  private register(name: string): Place | undefined {
    const { simulation, labels } = this;
    if (name === 'pc') return programCounter(simulation, labels);
    const whole = REGISTERS.get(name);
    if (whole)
      return whole.file === 'x'
        ? integerRegister(simulation, labels, whole)
        : floatRegister(simulation, whole);
    const view = FLOAT_VIEWS.find((view) => name.endsWith(`.${view}`));
    const viewed = view && REGISTERS.get(name.slice(0, -view.length - 1));
    return viewed?.file === 'f' ? floatRegister(simulation, viewed, view) : undefined;
  }

  private singleEntry(name: string): Place | undefined {
    const table = this.table(name);
    if (table && table.size > 1) throw new InputError(`${name} is a table; name an entry, as in ${name}[0]`);
    return table?.entry(0);
  }

  private statistic(name: string): Place | undefined {
    const { simulation } = this;
    const key = STATISTICS.find((key) => key.toLowerCase() === name);
    if (key === 'instructions') return { read: () => BigInt(simulation.position) };
    if (key === 'cycles') return { read: () => BigInt(simulation.probe.pipeline.cycles) };
    return key && { read: () => BigInt(totalsOf(simulation)[key]) };
  }

  /** A label is its address. One in the data also shows the word there. */
  private symbolPlace({ value, kind, size }: ProgramSymbol): Place {
    const { machine } = this.simulation;
    const address = constant(BigInt(value));
    if (kind === 'constant') return address;
    const isData = this.labels.sectionOf(value)?.executable === false;
    const extent = size || this.labels.extent(value) || WORD;
    return {
      ...address,
      show: (inHex) =>
        isData && readAvailable(machine.hart, value, WORD).length === WORD
          ? `${hex(value)}, holding ${valueText(this.indexed('$word')(BigInt(value)).read(), 32, inHex)}`
          : hex(value),
      ...memoryRange(machine.hart, value, Math.min(extent, MAX_WATCHED)),
    };
  }
}

function plain(name: string): string {
  return name.replace(/^\$/, '').toLowerCase();
}
