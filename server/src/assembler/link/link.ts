import { LineTable } from '../../program/line-table';
import type { Program, ProgramSymbol } from '../../program/program';
import type { Verdict } from '../dialects/detect';
import { chooseEntry } from '../dialects/entry';
import { isReference } from '../expressions/expression';
import type { Pass } from '../pass';
import { align } from '../sections/padding';
import { addressOf, type Section } from '../sections/section';
import { Line } from '../source/line';
import { spanOf } from '../source/trace';
import { AsmSymbol } from '../symbols/symbol';
import type { Unit } from '../unit';
import { writeSections } from './image';
import { layOut } from './layout';
import { Resolver } from './resolver';
import { settleSizes } from './sizing';
import { linkSymbols } from './symbols';

/** Start-up code and environments look for these, so a GNU program has them even if it does not use them. */
const ALWAYS_PROVIDED = ['__global_pointer$', '__bss_start', '_edata', '_end'];

/** Makes a program of what the pass has read. If a limit is met, the program is empty. */
export function link(pass: Pass, verdict: Verdict): Program {
  const { xlen, march } = pass;
  let program: Program = {
    origin: 'assembly',
    xlen,
    march,
    compressed: false,
    dialect: verdict.dialect,
    dialectReason: verdict.reason,
    dialectCertain: verdict.certain,
    entry: 0,
    entryReturns: false,
    sections: [],
    symbols: [],
    imports: [],
    lines: new LineTable(),
    sourceLines: new LineTable(),
  };
  if (pass.finished) pass.reporter.finishes(() => (program = { ...program, ...contents(pass, verdict) }));
  return program;
}

function contents(pass: Pass, verdict: Verdict): Partial<Program> {
  const { dialect } = verdict;
  const { imports, stubs, provided } = linkSymbols(pass, dialect);
  const sections = [...pass.units.flatMap(finishedSections), pass.got.section];
  settleSizes([...sections, stubs], pass.budget);
  const { groups, marks, textBase } = layOut(sections, stubs, dialect, pass.xlen, pass.options);
  for (const { fragments, address, fixedAddress } of [...sections, stubs]) {
    if (fixedAddress === undefined) for (const fragment of fragments) fragment.address += address;
  }
  for (const [name, symbol] of provided) symbol.value = BigInt(marks.get(name)!);

  const resolver = new Resolver(pass);
  const written = writeSections(pass, groups, resolver);
  const symbols = listSymbols(pass, [...pass.symbols(), ...imports, ...provided.values()], resolver);
  for (const name of dialect === 'gnu' ? ALWAYS_PROVIDED : []) {
    if (provided.has(name) || pass.find(name)) continue;
    symbols.push({ name, value: marks.get(name)!, size: 0, kind: 'constant', global: true });
  }
  let entry = { entry: textBase, entryReturns: false };
  pass.reporter.attempt(() => {
    const { at, returns } = chooseEntry(pass, verdict);
    const position = at instanceof AsmSymbol ? at.position : at;
    const value = at instanceof AsmSymbol ? at.value : undefined;
    const address =
      value === undefined ? position && addressOf(position) : resolver.toAddress(resolver.value(value));
    entry = { entry: address ?? textBase, entryReturns: returns };
  });
  return {
    ...entry,
    compressed: pass.compressed || resolver.compressed,
    sections: written,
    symbols,
    imports: imports.map(({ name, position }) => ({ name, address: addressOf(position!) })),
    ...pass.origins.tables(),
  };
}

/** The sections that are kept, with code padded to its alignment as GNU as does. */
function finishedSections({ output, target, pass, path }: Unit): Section[] {
  const kept = output.sections.filter(({ kind }) => kind.loaded);
  const { site } = new Line('', 0, path, 1);
  for (const section of kept) {
    if (!section.kind.executable) continue;
    const isAligned = pass.syntax.gnuQuirks ? section.name === '.text' && !target.startsCompressed : true;
    if (isAligned || section.name === '.text')
      section.alignment = Math.max(section.alignment, isAligned ? 4 : 2);
    if (pass.syntax.gnuQuirks) {
      section.switchSubsection(
        section.fragments.reduce((most, { subsection }) => Math.max(most, subsection), 0),
      );
      align(section, { boundary: section.alignment }, site);
    }
    section.alignment = Math.max(section.alignment, 2);
  }
  return kept;
}

function listSymbols(pass: Pass, all: readonly AsmSymbol[], resolver: Resolver): ProgramSymbol[] {
  const symbols: ProgramSymbol[] = [];
  for (const symbol of all) {
    const { name, position, value, size, type, definition } = symbol;
    if (!symbol.defined || symbol.resolved !== symbol || position?.fragment.section.kind.loaded === false)
      continue;
    pass.reporter.attempt(() => {
      const isAddress = position !== undefined || isReference(value);
      symbols.push({
        name,
        value: position ? addressOf(position) : Number(resolver.value(value!)),
        size: size === undefined ? 0 : Number(resolver.value(size)),
        kind: isAddress ? (type ?? 'label') : 'constant',
        global: symbol.exported,
        span: definition && spanOf(definition),
      });
    });
  }
  return symbols;
}
