import type { Prepared } from '../run/prepare';
import type { Occurrence } from '../../assembler/assembly';
import { LineTable } from '../../program/line-table';
import type { Dialect, Program } from '../../program/program';
import type { Problem } from '../../base/problem';
import { splitLines } from '../../base/text';
import { codeTable, type CodeTable } from './code-table';
import { functionsOf, type CodeFunction } from './functions';

/** More would take the server's own thread too long to receive. */
const MAX_NAMES = 200_000;
const MAX_PROBLEMS = 1000;

/** What the editor needs to know of an assembled program, whether or not it can run. Plain data. */
export interface SourceIndex {
  /** The file is assembly for another architecture, to be left in peace. */
  readonly isForeign: boolean;
  readonly problems: readonly Problem[];
  /** The files that results and problems point into, as they were read. */
  readonly texts: ReadonlyMap<string, string>;
  readonly xlen: 32 | 64;
  readonly dialect: Dialect;
  readonly occurrences: readonly Occurrence[];
  /** By identity. */
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly functions: readonly CodeFunction[];
  readonly code: CodeTable;
}

export interface Definition extends Occurrence {
  readonly role: 'function' | 'label' | 'data' | 'constant' | 'macro';
  /** An address, or a constant's value. */
  readonly value?: number;
  readonly global: boolean;
}

export type TextOf = (path: string) => string | undefined;

export const EMPTY_INDEX: SourceIndex = {
  isForeign: false,
  problems: [],
  texts: new Map(),
  xlen: 32,
  dialect: 'gnu',
  occurrences: [],
  definitions: new Map(),
  functions: [],
  code: new Map(),
};

export const FOREIGN: SourceIndex = { ...EMPTY_INDEX, isForeign: true };

export function indexSources(
  { assembly, problems: all }: Prepared,
  path: string,
  textOf: TextOf,
): SourceIndex {
  const problems = all.slice(0, MAX_PROBLEMS);
  const paths = [path, ...problems.flatMap(({ span }) => span?.file ?? [])];
  if (!assembly) return { ...EMPTY_INDEX, problems, texts: textsOf(paths, textOf) };
  const { program } = assembly;
  const occurrences = assembly.occurrences().length > MAX_NAMES ? [] : assembly.occurrences();
  const code = codeTable(program);
  const texts = textsOf([...paths, ...code.keys(), ...occurrences.map(({ span }) => span.file)], textOf);
  const functions = functionsOf(program, calledNames(occurrences, texts));
  const definitions = definitionsOf(occurrences, program, functions);
  const { xlen, dialect } = program;
  return { isForeign: false, problems, texts, xlen, dialect, occurrences, definitions, functions, code };
}

/** The program with only its C lines, in files renamed as `paths` says. */
export function onSourceRows(program: Program, paths: ReadonlyMap<string, string>): Program {
  const rows = program.sourceLines.rows.map((row) => ({ ...row, file: paths.get(row.file) ?? row.file }));
  return { ...program, lines: new LineTable(), sourceLines: new LineTable(rows) };
}

export function textsOf(paths: readonly string[], textOf: TextOf): Map<string, string> {
  const texts = new Map<string, string>();
  for (const path of new Set(paths)) {
    const text = textOf(path);
    if (text !== undefined) texts.set(path, text);
  }
  return texts;
}

function calledNames(occurrences: readonly Occurrence[], texts: SourceIndex['texts']): Set<string> {
  const lines = new Map([...texts].map(([path, text]) => [path, splitLines(text)]));
  const called = occurrences.filter(({ span: { file, line, column } }) => {
    const before = lines.get(file)?.[line - 1]?.slice(Math.max(0, column - 40), column - 1) ?? '';
    return /\b(call|tail|jal)[\s,]+((ra|x1|t0|x5)[\s,]+)?$/i.test(before);
  });
  return new Set(called.map(({ name }) => name));
}

function definitionsOf(
  occurrences: readonly Occurrence[],
  { symbols, sections }: Program,
  functions: readonly CodeFunction[],
): Map<string, Definition> {
  const symbolAt = new Map(symbols.map((symbol) => [`${symbol.name} ${symbol.span?.file}`, symbol]));
  const functionAt = new Map(functions.map(({ start, name }) => [start, name]));
  const isData = (value: number): boolean =>
    !sections.some(
      ({ executable, address, size }) => executable && value >= address && value <= address + size,
    );
  const definitions = new Map<string, Definition>();
  for (const occurrence of occurrences) {
    const { name, identity, kind, isDefinition, span } = occurrence;
    if (!isDefinition || definitions.has(identity)) continue;
    const { value, global = false } = (kind !== 'macro' && symbolAt.get(`${name} ${span.file}`)) || {};
    let role: Definition['role'] = kind;
    if (kind === 'label' && value !== undefined) {
      role = functionAt.get(value) === name ? 'function' : isData(value) ? 'data' : 'label';
    }
    definitions.set(identity, { ...occurrence, role, value, global });
  }
  return definitions;
}
