import {
  branchHeadline,
  fixSentence,
  COSTS,
  type BranchReport,
  type LineReport,
  type Report,
} from '../../analysis/session';
import type { Files } from '../../base/files';
import { counted } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { decodeText, printable, splitLines } from '../../base/text';
import { colors, columns, figure } from './style';

/** A program with more lines than this is cut down to its costliest branches and the lines around them. */
const WHOLE_LINES = 300;
const COSTLIEST = 20;
const CONTEXT_LINES = 3;
/** What stands before a line's instruction. */
const LABELS = /^\s*(?:[\w.$]+:\s*)*/;

/** The annotated source of each file, then the branches that have no source. Each part is a list of lines. */
export function listing(report: Report, files: Files, all: boolean): string[][] {
  const paths = new Set(report.lines.flatMap(({ file }) => file ?? []));
  const sources = new Map([...paths].map((path) => [path, readLines(files, path)]));
  const length = [...sources.values()].reduce((sum, lines) => sum + lines.length, 0);
  const hasSource = ({ file, line }: BranchReport): boolean =>
    (sources.get(file ?? '')?.length ?? 0) >= (line ?? 1);
  const costly = report.branches.filter((branch) => cost(branch) > 0).sort((a, b) => cost(b) - cost(a));
  const whole = all || length <= WHOLE_LINES;
  const shown = costly.filter((branch, rank) => all || rank < COSTLIEST || (whole && hasSource(branch)));
  const parts = [...sources].map(([path, text]) => {
    const inFile = ({ file }: { file: string | null }): boolean => file === path;
    return annotated(path, text, report.lines.filter(inFile), shown.filter(inFile), whole);
  });
  parts.push(unplaced(shown.filter((branch) => !hasSource(branch))));
  const rest = costly.length - shown.length;
  if (rest > 0)
    parts.push([
      colors.dim(`... and ${counted(rest, 'cheaper branch', 'cheaper branches')}; --all shows them`),
    ]);
  return parts.filter((part) => part.length > 0);
}

function annotated(
  path: string,
  text: readonly string[],
  lines: readonly LineReport[],
  branches: readonly BranchReport[],
  whole: boolean,
): string[] {
  const ran = new Map(lines.map((line) => [line.line, line]));
  const isNear = (number: number): boolean =>
    branches.some(({ line }) => Math.abs((line ?? 0) - number) <= CONTEXT_LINES);
  const numbers = text.map((_, i) => i + 1).filter((number) => whole || isNear(number));
  if (numbers.length === 0) return [];
  const figures = numbers.map((number) => {
    const line = ran.get(number);
    return [String(number), line ? figure(line.instructions) : '', line ? figure(line.cycles) : '', '|'];
  });
  const [head, ...margins] = columns([['line', 'instructions', 'cycles', '|'], ...figures], 'rrrl');
  const blank = '|'.padStart(head.length);
  const result = [colors.bold(printable(path)), colors.dim(head)];
  numbers.forEach((number, i) => {
    const source = expandTabs(printable(text[number - 1]));
    if (i > 0 && numbers[i - 1] < number - 1) result.push(colors.dim(`${blank} ...`));
    result.push(`${colors.dim(margins[i])} ${source}`.trimEnd());
    const under = `${colors.dim(blank)} ${' '.repeat(LABELS.exec(source)?.[0].length ?? 0)}`;
    const here = branches.filter(({ line }) => line === number);
    const notes = [
      ...here.flatMap((branch) => notesOn(branch, here.length > 1)),
      ...stallsOn(ran.get(number)),
    ];
    for (const note of notes) result.push(under + note);
  });
  return result;
}

function unplaced(branches: readonly BranchReport[]): string[] {
  if (branches.length === 0) return [];
  return [
    colors.bold('Costliest branches'),
    ...branches.flatMap((branch) => {
      const place = branch.file === null ? '' : `  ${printable(branch.file)}:${branch.line}`;
      const symbol = branch.symbol ? ` <${printable(branch.symbol)}>` : '';
      return [
        `  ${branch.pc}${symbol}  ${printable(branch.instruction ?? branch.kind)}${place}`,
        ...notesOn(branch).map((note) => `    ${note}`),
      ];
    }),
  ];
}

/** A line of C or a macro's use may hold several branches, so each then says which it is. */
function notesOn(branch: BranchReport, sharesLine = false): string[] {
  const { explanations, fix, source, file, instruction, pc } = branch;
  const which = sharesLine ? `${printable(instruction ?? '')} at ${pc}: ` : '';
  const origin = source && source.file !== file ? ` (${printable(source.file)}:${source.line})` : '';
  return [
    colors.yellow(`^ ${which}${branchHeadline(branch)}${origin}`),
    ...explanations.map(
      ({ cause, count, sentence }) => `  ${figure(count)} ${cause}: ${printable(sentence)}`,
    ),
    ...(fix ? [colors.green(`  ${printable(fixSentence(fix))}`)] : []),
  ];
}

/** The costs that a branch's own notes do not cover. */
function stallsOn(line: LineReport | undefined): string[] {
  const told = ['useful', 'fill', 'mispredicts', 'redirects', 'branchStalls'];
  const stalls = COSTS.flatMap(({ key, label }) => {
    const cycles = line?.breakdown[key];
    return cycles && !told.includes(key) ? `${label}: ${counted(cycles, 'cycle')}` : [];
  });
  return stalls.length > 0 ? [colors.cyan(`^ ${stalls.join('; ')}`)] : [];
}

function cost({ lostCycles, mispredicts, redirects }: BranchReport): number {
  return lostCycles || mispredicts + redirects;
}

/** None if the file is gone, as the C sources of an ELF file often are. */
function readLines(files: Files, path: string): string[] {
  try {
    const bytes = files.read(path);
    return bytes ? splitLines(decodeText(bytes).trimEnd()) : [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function expandTabs(line: string): string {
  return line.split('\t').reduce((left, right) => left.padEnd((left.length | 7) + 1) + right);
}
