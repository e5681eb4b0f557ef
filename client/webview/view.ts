import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { CodeRef, SourceLine } from '../../server/src/analysis/debugging';
import type { Subject } from '../src/panel/messages';

/** What every part of the panel looks at. */
export interface View {
  readonly subject: Subject;
  /** The scrubbed position. Absent at the end of the run, or at the debugger's moment. */
  readonly at?: number;
  readonly selected?: SourceLine;
  scrub(at: number | undefined): void;
  /** Selects an instruction's line, here and in the editor. */
  goTo(code: CodeRef): void;
}

export const ViewContext = createContext<View | undefined>(undefined);

export function useView(): View {
  return useContext(ViewContext) as View;
}

export function isOn(code: CodeRef, line: SourceLine | undefined): boolean {
  return code.file === line?.file && code.line === line.line;
}
