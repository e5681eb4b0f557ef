import { RIPES_DEVICES } from '../dialects/devices';
import { quoted, redefined } from '../mistake';
import type { Pass } from '../pass';
import type { Dialect } from '../../program/program';
import { CODE } from '../sections/kinds';
import { Section } from '../sections/section';
import { AsmSymbol, BINDINGS } from '../symbols/symbol';
import { PROVIDED_NAMES } from './layout';

const STUB_SECTION = '.hunch.imports';
const [ECALL, RET] = [0x00000073, 0x00008067];
/** Room for the environment to fill in the tables behind <ctype.h>. */
const CHARACTER_TABLE_BYTES = 392;

interface Linkage {
  /** Library functions, each with a stub in `stubs`. */
  readonly imports: readonly AsmSymbol[];
  readonly stubs: Section;
  /** The linker's own symbols that are used. They have no values yet. */
  readonly provided: ReadonlyMap<string, AsmSymbol>;
}

/** Points each symbol that one file leaves undefined at its definition. */
export function linkSymbols(pass: Pass, dialect: Dialect): Linkage {
  const symbols = pass.symbols();
  const exported = strongestDefinitions(pass, symbols);
  const imports = new Map<string, AsmSymbol>();
  const provided = new Map<string, AsmSymbol>();
  const stubs = new Section(STUB_SECTION, CODE, pass.budget.records);
  stubs.alignment = 16;

  const supply = (made: Map<string, AsmSymbol>, name: string): AsmSymbol => {
    if (!made.has(name)) made.set(name, Object.assign(new AsmSymbol(name), { binding: 'global' }));
    return made.get(name)!;
  };
  for (const symbol of symbols) {
    const { name, binding, targetOf } = symbol;
    if (symbol.defined && !symbol.exported) continue;
    const definition = exported.get(name);
    if (definition) symbol.resolved = definition;
    if (definition || !symbol.firstUse) continue;
    // A branch to `exit` or a jump to `end` means that a label is missing, not that the linker should step in.
    const isMissingLabel = targetOf === 'branch' || (targetOf === 'jump' && dialect !== 'gnu');
    if (pass.options.library?.has(name) && !isMissingLabel) symbol.resolved = supply(imports, name);
    else if (PROVIDED_NAMES.has(name) && !targetOf) symbol.resolved = supply(provided, name);
    else if (dialect === 'ripes' && RIPES_DEVICES.has(name))
      symbol.resolved = constant(name, RIPES_DEVICES.get(name)!);
    else if (binding === 'weak') symbol.resolved = constant(name, 0);
  }
  for (const symbol of imports.values()) {
    Object.assign(symbol, { position: stubs.here, type: 'function', size: 8n });
    stubs.appendBits(ECALL, 4);
    stubs.appendBits(RET, 4);
    if (symbol.name.startsWith('_ctype_')) stubs.append(new Uint8Array(CHARACTER_TABLE_BYTES));
  }
  return { imports: [...imports.values()], stubs, provided };
}

function constant(name: string, value: number): AsmSymbol {
  return Object.assign(new AsmSymbol(name, false), { value: BigInt(value) });
}

function strongestDefinitions(pass: Pass, symbols: readonly AsmSymbol[]): Map<string, AsmSymbol> {
  const strength = (symbol: AsmSymbol): number => BINDINGS.indexOf(symbol.binding!);
  const exported = new Map<string, AsmSymbol>();
  for (const symbol of symbols.filter(({ defined, exported }) => defined && exported)) {
    const rival = exported.get(symbol.name);
    const isLarger = symbol.binding === 'common' && rival?.binding === 'common' && symbol.size! > rival.size!;
    if (!rival || strength(symbol) > strength(rival) || isLarger) exported.set(symbol.name, symbol);
    // Two files may include one header of constants.
    const agree = typeof symbol.value === 'bigint' && symbol.value === rival?.value;
    if (symbol.binding === 'global' && rival?.binding === 'global' && !agree) {
      const message = `the global symbol ${quoted(symbol.name)} is defined in two files`;
      pass.reporter.error(redefined(message, symbol.definition, rival.definition));
    }
  }
  return exported;
}
