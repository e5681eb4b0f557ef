import { basename } from 'node:path';
import {
  DiagnosticSeverity,
  Range,
  type Diagnostic,
  type DiagnosticRelatedInformation,
} from 'vscode-languageserver';
import type { RunProblem } from '../../analysis/session';
import { counted, grouped } from '../../base/numbers';
import type { Problem } from '../../base/problem';
import { isWarmUp, severityOf, type Findings, type LineFinding } from '../findings';
import { rangeOf, type View } from '../view';
import { causeTitle, costOf } from './wording';

const SOURCE = 'hunch';
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
};

/** Besides its main cause, a diagnostic gives those behind this share of the misses. The hover has them all. */
const NOTABLE_SHARE = 0.25;

export function diagnosticsOf(view: View): Diagnostic[] {
  const { final } = view;
  const misses = [...(final?.lines.values() ?? [])].flatMap((finding) => missDiagnostic(view, finding) ?? []);
  const problems = problemsOf(view);
  const here = problems.filter((problem) => homeOf(view, problem) === view.path);
  return [
    ...here.map((problem) => problemDiagnostic(view, problem)),
    ...errorsElsewhere(view, problems),
    ...misses,
  ];
}

/** The present text's problems, with those of its run. */
export function problemsOf({ program }: View): (Problem | RunProblem)[] {
  const run = program.isSettled ? program.current.run : program.current.partial;
  return [...program.problems, ...(run?.results.problems ?? [])];
}

export function problemDiagnostic(view: View, problem: Problem | RunProblem): Diagnostic {
  const { span, severity, message, related } = problem;
  const isHere = span?.file === view.path;
  const file = span?.file ?? problem.file;
  const place = !file || file === view.path ? '' : `${basename(file)}${span ? `:${span.line}` : ''}: `;
  return {
    source: SOURCE,
    ...('code' in problem && { code: problem.code }),
    severity: SEVERITIES[severity],
    range: !isHere
      ? wholeLine(view, 0)
      : span.endColumn > span.column && view.isAssembly
        ? rangeOf(span)
        : view.rangeOn(span.line - 1),
    message: place + message,
    relatedInformation: related?.map(({ span, message }) => ({ location: view.locationOf(span), message })),
  };
}

/** Undefined where the line deserves none. */
export function missDiagnostic(view: View, finding: LineFinding): Diagnostic | undefined {
  const { final } = view;
  const severity = final && severityOf(finding, final.totals, view.settings.diagnostics);
  if (!severity) return undefined;
  return {
    source: SOURCE,
    code: finding.mispredicts > 0 ? 'mispredict' : 'redirect',
    severity: SEVERITIES[severity],
    range: view.rangeOn(finding.line),
    message: missMessage(finding, final),
    relatedInformation: finding.causes.flatMap((cause) => otherBranch(view, cause) ?? []),
  };
}

function missMessage(finding: LineFinding, { totals, caveat }: Findings): string {
  const { causes } = finding;
  const lead = `${causeTitle(causes[0])}: ${costOf(finding, totals)}${caveat && ` [${caveat}]`}.`;
  const notable = NOTABLE_SHARE * (finding.mispredicts + finding.redirects);
  const shown = causes.filter(({ cause, count }, i) => i === 0 || (count >= notable && !isWarmUp(cause)));
  const evidence = shown.map(({ sentence }, i) => `${i > 0 ? 'Also, it' : 'It'} ${sentence}.`);
  const warmUp = causes.slice(1).reduce((sum, { cause, count }) => sum + (isWarmUp(cause) ? count : 0), 0);
  const rest = warmUp >= notable ? ` Warm-up accounts for ${grouped(warmUp)} of the misses.` : '';
  return [lead, ...evidence].join('\n') + rest;
}

function otherBranch(
  view: View,
  { cause, otherPc }: LineFinding['causes'][number],
): DiagnosticRelatedInformation | undefined {
  const other = otherPc && view.program.run?.results.branches.find(({ pc }) => pc === otherPc);
  if (!other || !other.file || !other.line) return undefined;
  const line = view.placement.lineOf(other.file, other.line);
  if (line === undefined) return undefined;
  const range = other.file === view.path ? view.rangeOn(line) : Range.create(line, 0, line, 0);
  const role =
    cause === 'correlated'
      ? 'follows'
      : cause === 'btb-evicted'
        ? 'is pushed out by'
        : 'shares an entry with';
  return { location: { uri: view.files.uriOf(other.file), range }, message: `It ${role} this branch.` };
}

/** The file that shows a problem: its own if that is one of the program's texts, else the program's home. */
function homeOf({ program, index }: View, { span }: Problem): string {
  return span && index.texts.has(span.file) ? span.file : program.home;
}

/** One error for each other file that keeps this program from running, on the line that names it. */
function errorsElsewhere(view: View, problems: readonly Problem[]): Diagnostic[] {
  if (view.path !== view.program.home) return [];
  const errors = problems.filter(
    (problem) => problem.severity === 'error' && homeOf(view, problem) !== view.path,
  );
  return [...new Set(errors.map((error) => homeOf(view, error)))].map((file) => {
    const inFile = errors.filter((error) => homeOf(view, error) === file);
    const name = basename(file);
    const mention = view.document.positionAt(Math.max(0, view.document.getText().indexOf(name)));
    const more = inFile.length > 1 ? ` (and ${counted(inFile.length - 1, 'more error')})` : '';
    return {
      source: SOURCE,
      severity: DiagnosticSeverity.Error,
      range: wholeLine(view, mention.line),
      message: `in ${name}: ${inFile[0].message}${more}`,
      relatedInformation: inFile.flatMap(({ span, message }) =>
        span ? { location: view.locationOf(span), message } : [],
      ),
    };
  });
}

function wholeLine(view: View, line: number): Range {
  const text = view.lineText(line);
  return Range.create(line, Math.max(0, text.search(/\S/)), line, text.length);
}
