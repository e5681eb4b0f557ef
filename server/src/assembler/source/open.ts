import type { SourceFile } from '../../base/files';
import { preprocess } from '../preprocessor/preprocessor';
import type { Unit } from '../unit';
import { type Line, linesOf } from './line';
import { quoteDemangledNames } from './demangled';

const QTRVSIM_PRAGMA = /^[ \t]*#pragma[ \t]+(?:qtrvsim|qtmips|processor)\b/im;

/** The lines of a file, after the C preprocessor if its name or the dialect asks for that. */
export function openSource(unit: Unit, source: SourceFile): { lines: Iterable<Line>; preprocessed: boolean } {
  const { syntax, evidence, assumptions } = unit.pass;
  if (QTRVSIM_PRAGMA.test(source.text)) {
    const line = [...linesOf(source)].find(({ text }) => QTRVSIM_PRAGMA.test(text));
    if (line) evidence.note('qtrvsim', "has one of QtRvSim's pragmas", line.site);
  }
  const preprocessed =
    /\.(S|sx)$/.test(source.path) || syntax.hashDirectives === 'always' || !!assumptions.preprocess;
  const lines = preprocessed ? preprocess(unit, source) : linesOf(source);
  return { lines: quoteDemangledNames(source.text, lines), preprocessed };
}
