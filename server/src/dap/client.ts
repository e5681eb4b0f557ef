import type { DebugProtocol } from '@vscode/debugprotocol';
import { formatProblem, type Problem } from '../base/problem';
import type { Print } from './console';
import { Sources } from './sources';

/** The other end: what it said of itself, and the way to send it events. */
export class Client {
  sources = new Sources({});
  abilities: Partial<DebugProtocol.InitializeRequestArguments> = {};

  constructor(readonly send: (event: string, body?: object) => void) {}

  introduce(abilities: DebugProtocol.InitializeRequestArguments): void {
    this.abilities = abilities;
    this.sources = new Sources(abilities);
  }

  readonly print: Print = (output, category) => {
    if (output !== '') this.send('output', { category, output });
  };

  /** With a link to its line. */
  printProblem(problem: Problem): void {
    this.send('output', {
      category: problem.severity === 'error' ? 'stderr' : 'console',
      output: `${formatProblem(problem)}\n`,
      ...(problem.span && this.sources.location(problem.span)),
    });
  }
}
