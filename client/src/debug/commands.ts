import { commands, window, type Disposable } from 'vscode';
import type { Moment } from '../../../server/src/analysis/debugging';
import { grouped } from '../../../server/src/base/numbers';
import type { CustomRequests } from '../../../server/src/dap/protocol';
import { notificationOf } from '../notification';
import { GO_TO_COMMANDS, STEP_COMMANDS } from './catalog';
import type { DebugLink } from './link';
import { pathOf } from './paths';

type Goal = CustomRequests['hunch/goTo'];

/** Each Go To command asks for its number, unless it is given one as its argument. */
export function registerCommands(link: DebugLink): Disposable[] {
  const goTo = (
    command: string,
    goalOf: (moment: Moment, given: unknown) => Promise<Goal | undefined>,
  ): Disposable =>
    register(command, async (given) => {
      const goal = link.moment && (await goalOf(link.moment, given));
      if (goal) await link.request('hunch/goTo', goal);
    });
  return [
    ...STEP_COMMANDS.map(({ command, by, direction }) =>
      register(command, () => link.request('hunch/step', { by, direction })),
    ),
    goTo(GO_TO_COMMANDS.cycle.command, async (moment, given) => {
      const cycle = await ask(given, `Go to which clock cycle? This is ${grouped(moment.cycle)}.`, 0);
      return cycle === undefined ? undefined : { cycle };
    }),
    goTo(GO_TO_COMMANDS.position.command, async (moment, given) => {
      const prompt = `Go to where how many instructions have run? Here, ${grouped(moment.position)} have.`;
      const position = await ask(given, prompt, 0);
      return position === undefined ? undefined : { position };
    }),
    goTo(GO_TO_COMMANDS.execution.command, async (moment, given) => {
      const editor = window.activeTextEditor;
      const place = editor
        ? { file: pathOf(editor.document.uri), line: editor.selection.active.line + 1 }
        : moment.span;
      const where = place ? `on line ${place.line}` : `at ${moment.pc}`;
      const execution = await ask(given, `Go to which execution of the branch ${where}?`, 1);
      if (execution === undefined) return undefined;
      return place ? { execution, file: place.file, line: place.line } : { execution, pc: moment.pc };
    }),
  ];
}

function register(command: string, run: (argument: unknown) => Promise<unknown>): Disposable {
  return commands.registerCommand(command, (argument: unknown) =>
    run(argument).catch((error: unknown) => {
      void window.showWarningMessage(notificationOf(error));
    }),
  );
}

async function ask(given: unknown, prompt: string, least: number): Promise<number | undefined> {
  if (typeof given === 'number') return given;
  const read = (text: string): number => (text.trim() === '' ? NaN : Number(text.replace(/[,_\s]/g, '')));
  const answer = await window.showInputBox({
    prompt,
    // A stop that arrives just now moves the focus to the editor.
    ignoreFocusOut: true,
    validateInput: (text) =>
      Number.isSafeInteger(read(text)) && read(text) >= least
        ? undefined
        : `Give a whole number from ${least}.`,
  });
  return answer === undefined ? undefined : read(answer);
}
