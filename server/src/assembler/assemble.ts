import type { SourceFile } from '../base/files';
import { InputError } from '../base/problem';
import { parseIsa } from '../isa/isa-string';
import type { AssembleOptions, Assembly, Occurrence } from './assembly';
import { detectDialect, gnuSyntax, type Verdict } from './dialects/detect';
import { SYNTAXES } from './dialects/syntax';
import { link } from './link/link';
import { type Assumptions, Pass, WrongWidth } from './pass';
import { Includes } from './source/includes';
import { readUnit } from './statements';

const HASH_DIRECTIVE = /^[ \t]*#(?:define[ \t]+\w|include[ \t]*["<])/m;

/**
 * Assembles and links. The sources are first read as GNU assembly of the default width, and read again if
 * that shows them to be in another dialect or for another width.
 */
export function assemble(sources: readonly SourceFile[], options: AssembleOptions = {}): Assembly {
  let width: Omit<Assumptions, 'syntax'> = { xlen: options.defaultXlen ?? 32 };
  try {
    const { march } = options;
    if (march !== undefined) width = { xlen: parseIsa(march).xlen, xlenReason: `the ISA is set to ${march}` };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const assembly = assemble(sources, { ...options, march: undefined });
    return { ...assembly, problems: [error.problem, ...assembly.problems] };
  }

  const includes = new Includes(options.files, options.includeFolders ?? []);
  const read = (assumptions: Assumptions): Pass => {
    const pass = new Pass([...sources], options, includes, assumptions);
    try {
      pass.finished = pass.reporter.finishes(() => {
        for (const source of pass.sources) readUnit(pass, source);
      });
      return pass;
    } catch (thrown) {
      if (thrown instanceof WrongWidth) return read(thrown.assumptions);
      throw thrown;
    }
  };

  let pass = read({ ...width, syntax: SYNTAXES[options.dialect ?? 'gnu'] });
  // `#define` is a comment in a .s file, unless the program makes less sense that way.
  if (pass.finished && pass.sources.some(({ text }) => HASH_DIRECTIVE.test(text)) && flaws(pass) > 0) {
    const preprocessed = read({ ...width, syntax: pass.syntax, preprocess: true });
    if (flaws(preprocessed) < flaws(pass)) pass = preprocessed;
  }
  const verdict = judge(pass);
  const { syntax } = verdict;
  if (syntax !== pass.syntax && !pass.ranAway)
    pass = read({ ...width, syntax, preprocess: pass.assumptions.preprocess });
  const program = link(pass, verdict);

  const { assumptions } = pass;
  let found: readonly Occurrence[] | undefined;
  const findOccurrences = (): readonly Occurrence[] => {
    const again = read({ ...assumptions, findOccurrences: true });
    link(again, verdict);
    return again.occurrences!.list();
  };
  const problems = pass.reporter.problems(pass.sources.map(({ path }) => path));
  return { program, problems, occurrences: () => (found ??= findOccurrences()) };
}

function flaws(pass: Pass): number {
  return pass.reporter.errorCount + pass.undefinedSymbols().length;
}

function judge(pass: Pass): Verdict {
  const { dialect } = pass.options;
  if (!dialect) return detectDialect(pass);
  const syntax = dialect === 'gnu' ? gnuSyntax(pass) : pass.syntax;
  return { dialect, reason: 'it was chosen in the options', certain: true, syntax };
}
