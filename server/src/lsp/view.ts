import { Range, type Location } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { BranchView, Moment } from '../analysis/debugging';
import type { Place, Totals } from '../analysis/session';
import { EMPTY_INDEX, type Occurrence, type SourceIndex } from '../analysis/language';
import type { Span } from '../base/problem';
import type { DebugStop } from './debug-stop';
import { OUT_OF_DATE, PARTIAL } from './features/wording';
import { groupByLine, type Findings } from './findings';
import type { LiveProgram } from './live-program';
import type { OpenFiles } from './open-files';
import type { Settings } from './settings';
import { Placement } from './text/placement';
import { codeOf, statementsOf } from './text/statement';
import type { Workspace } from './workspace';

/** No feature looks further along a line, so that a monstrous one costs the server nothing. */
const MAX_COLUMNS = 2000;

/** One file and the program that it belongs to: all that a feature needs. It is good until the next change. */
export class View {
  readonly files: OpenFiles;
  readonly settings: Settings;
  /** The open document, or else the file as the program read it. */
  readonly document: TextDocument;
  /** The latest, though it may be of an earlier text. */
  readonly index: SourceIndex;
  /** Of the last finished run. */
  readonly placement: Placement;
  /** The debugger's stop, if it is in this program. */
  private readonly stop: DebugStop | undefined;
  private found: { final?: Findings; present?: Findings } = {};

  constructor(
    readonly path: string,
    readonly program: LiveProgram,
    workspace: Workspace,
  ) {
    const { files, stop } = workspace;
    this.files = files;
    this.settings = workspace.settingsOf(program);
    this.index = program.index ?? EMPTY_INDEX;
    this.document =
      files.at(path) ?? TextDocument.create(files.uriOf(path), '', 0, this.index.texts.get(path) ?? '');
    this.placement = new Placement(program.run?.index.texts ?? EMPTY_INDEX.texts, files);
    this.stop = stop && [path, program.path].includes(stop.moment.path) ? stop : undefined;
  }

  /** False for a C file. */
  get isAssembly(): boolean {
    return this.program.path === this.program.home;
  }

  /** Empty while the present text has not been assembled, since their columns would be wrong. */
  get occurrences(): readonly Occurrence[] {
    return this.program.current.index?.occurrences ?? [];
  }

  get moment(): Moment | undefined {
    return this.stop?.moment;
  }

  /** At the end of the last run, or as far as a slow one has got. */
  get final(): Findings | undefined {
    const { run, current } = this.program;
    return (
      run &&
      (this.found.final ??= this.findingsOf(
        run.results,
        this.placement,
        run !== (current.run ?? current.partial),
      ))
    );
  }

  /** At the debugger's moment if there is one, else `final`. */
  get present(): Findings | undefined {
    const { stop, files } = this;
    if (!stop) return this.final;
    return (this.found.present ??= this.findingsOf(stop.moment, new Placement(stop.texts, files), false));
  }

  lineText(line: number): string {
    return this.document.getText(Range.create(line, 0, line, MAX_COLUMNS)).replace(/[\r\n]+$/, '');
  }

  /** The line without its comments and strings. */
  codeOn(line: number): string {
    return codeOf(this.lineText(line), this.index.dialect);
  }

  /** The line's statements, without labels and comments. */
  rangeOn(line: number): Range {
    const statements = this.isAssembly ? statementsOf(this.codeOn(line)) : [];
    const text = this.lineText(line);
    const start = statements.at(0)?.start ?? Math.max(0, text.search(/\S/));
    return Range.create(line, start, line, statements.at(-1)?.end ?? text.trimEnd().length);
  }

  /** Where a place of the last finished run is now, if it is in this file. */
  lineOf({ file, line }: Place, placement = this.placement): number | undefined {
    return file === this.path && line ? placement.lineOf(file, line) : undefined;
  }

  locationOf(span: Span): Location {
    return { uri: this.files.uriOf(span.file), range: rangeOf(span) };
  }

  private findingsOf(
    { totals, branches, partialAt }: { totals: Totals; partialAt?: number; branches: readonly BranchView[] },
    placement: Placement,
    isSuperseded: boolean,
  ): Findings {
    const lines = groupByLine(branches, (place) => this.lineOf(place, placement));
    const isOutOfDate = isSuperseded || placement.hasChanged(this.path);
    const caveat = [partialAt !== undefined && PARTIAL, isOutOfDate && OUT_OF_DATE]
      .filter(Boolean)
      .join(', ');
    return { totals, lines, isOutOfDate, caveat };
  }
}

export function rangeOf({ line, column, endColumn }: Span): Range {
  const at = (count: number): number => Math.max(0, count - 1);
  return Range.create(at(line), at(column), at(line), at(endColumn));
}
