import { grouped } from '../base/numbers';
import type { Problem, Severity } from '../base/problem';
import { LIMITS } from './limits';
import { Abort, type Advice, Mistake } from './mistake';
import type { Site } from './source/line';
import { keyOf, spanOf, trace } from './source/trace';

/** Collects problems, each once however often its line is repeated. */
export class Reporter {
  errorCount = 0;
  private warningCount = 0;
  private readonly found = new Map<string, Problem>();

  /** In the order of the text, with the files of `paths` first. */
  problems(paths: readonly string[]): Problem[] {
    const problems = [...this.found.values()];
    const files = [...new Set([...paths, ...problems.map(({ span }) => span?.file)])];
    return problems.sort(({ span: a }, { span: b }) =>
      a && b && a.file === b.file
        ? a.line - b.line || a.column - b.column
        : files.indexOf(a?.file) - files.indexOf(b?.file),
    );
  }

  error({ message, site, advice }: Mistake): void {
    if (++this.errorCount > LIMITS.errors) {
      throw new Abort(`stopped after ${grouped(LIMITS.errors)} errors`, site);
    }
    this.add('error', message, site, advice);
  }

  warn(message: string, site: Site | undefined): void {
    if (++this.warningCount <= LIMITS.errors) this.add('warning', message, site, {});
  }

  /** For a catch clause: reports a mistake, and lets anything graver go on up. */
  recover(thrown: unknown): void {
    if (!(thrown instanceof Mistake) || thrown instanceof Abort) throw thrown;
    this.error(thrown);
  }

  attempt(action: () => void): void {
    try {
      action();
    } catch (thrown) {
      this.recover(thrown);
    }
  }

  /** False if the work was aborted, which is then reported. */
  finishes(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (thrown) {
      if (!(thrown instanceof Abort)) throw thrown;
      this.errorCount++;
      this.add('error', thrown.message, thrown.site, {});
      return false;
    }
  }

  private add(severity: Severity, message: string, site: Site | undefined, advice: Advice): void {
    if (!site) return void this.found.set(message, { severity, message });
    const { span, related, verbatim } = trace(site);
    const { seeAlso, replacements = [] } = advice;
    if (seeAlso) related.push({ span: spanOf(seeAlso.site), message: seeAlso.message });
    this.found.set(`${keyOf(span)}:${message}`, {
      severity,
      message,
      span,
      ...(related.length > 0 && { related }),
      ...(verbatim && replacements.length > 0 && { replacements }),
    });
  }
}
