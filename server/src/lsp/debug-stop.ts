import { resolve } from 'node:path';
import { URI } from 'vscode-uri';
import type { Moment } from '../analysis/debugging';
import type { OpenFiles } from './open-files';

/** The debugger's moment, with its files named as the server names them. */
export interface DebugStop {
  readonly moment: Moment;
  /** The open documents as they were when the session began. */
  readonly texts: ReadonlyMap<string, string>;
}

export function debugStop(moment: Moment, previous: DebugStop | undefined, files: OpenFiles): DebugStop {
  // A URI spells a Windows drive letter one way, whichever way the launch configuration did.
  const pathOf = (name: string): string => (files.at(name) ? name : URI.file(resolve(name)).fsPath);
  const path = pathOf(moment.path);
  const branches = moment.branches.map((branch) => ({ ...branch, file: branch.file && pathOf(branch.file) }));
  const isSameRun = previous?.moment.path === path && moment.furthest > 0;
  return { moment: { ...moment, path, branches }, texts: isSameRun ? previous.texts : files.texts() };
}
