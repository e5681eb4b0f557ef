import { severityOf, type Findings } from '../findings';
import type { Status } from '../protocol';
import type { View } from '../view';

/** A warning that loses this share of the run's cycles is as hot as a mark gets. */
const HOTTEST_SHARE = 0.1;

/** Undefined for a file that is left in peace. */
export function statusOf(view: View): Status | undefined {
  const { program, present, moment } = view;
  if (view.index.isForeign) return undefined;
  const errors = program.problems.filter(({ severity }) => severity === 'error');
  const waiting = program.run && !program.current.partial ? 'outOfDate' : 'running';
  const finished = view.final?.isOutOfDate ? 'outOfDate' : 'fresh';
  return {
    uri: view.document.uri,
    state: errors.length > 0 ? 'errors' : program.isSettled ? finished : waiting,
    run: program.run?.id ?? 0,
    programUri: view.files.uriOf(program.path),
    includedUris: view.isAssembly ? includedUris(view) : undefined,
    inputPaths: [...program.current.stamps.keys()],
    message: errors.at(0)?.message,
    progress: program.isSettled ? undefined : program.current.progress?.instructions,
    partial: program.run?.results.partialAt !== undefined || undefined,
    totals: present?.totals,
    program: program.run?.results.program,
    fixes: program.run?.fixes,
    atMoment: moment !== undefined,
    heat: present && view.settings.editor.heatMarks ? heatOf(present, view) : [],
  };
}

function includedUris({ index, program, files }: View): string[] {
  return [...index.texts.keys()].filter((path) => path !== program.path).map((path) => files.uriOf(path));
}

function heatOf({ lines, totals }: Findings, { settings }: View): Status['heat'] {
  return [...lines.values()].flatMap((finding) => {
    const severity = severityOf(finding, totals, settings.diagnostics);
    const isHottest = finding.lostCycles >= HOTTEST_SHARE * (totals.cycles ?? 0);
    return severity ? { line: finding.line, level: severity === 'information' ? 1 : isHottest ? 3 : 2 } : [];
  });
}
