import { commands, window, type Disposable } from 'vscode';
import type { Moment } from '../../../server/src/analysis/debugging';
import { grouped } from '../../../server/src/base/numbers';
import type { CustomRequests } from '../../../server/src/dap/protocol';
import { notificationOf } from '../notification';
import { GO_TO_COMMANDS, STEP_COMMANDS } from './catalog';
import type { DebugLink } from './link';
import { pathOf } from './paths';

type Question = { prompt: string; goal(answer: number): CustomRequests['hunch/goTo'] };

/** Each Go To command asks for its number, unless it is given one as its argument. */
export function registerCommands(link: DebugLink): Disposable[] {
  const goTo = (
    name: keyof typeof GO_TO_COMMANDS,
    least: number,
    question: (now: Moment) => Question,
  ): Disposable =>
    register(GO_TO_COMMANDS[name].command, async (given) => {
      if (!link.moment) return;
      const { prompt, goal } = question(link.moment);
      const answer = typeof given === 'number' ? given : await ask(prompt, least);
      if (answer !== undefined) await link.request('hunch/goTo', goal(answer));
    });
  return [
    ...STEP_COMMANDS.map(({ command, by, direction }) =>
      register(command, () => link.request('hunch/step', { by, direction })),
    ),
    goTo('cycle', 0, (now) => ({
      prompt: `Go to which clock cycle? This is ${grouped(now.cycle)}.`,
      goal: (cycle) => ({ cycle }),
    })),
    goTo('position', 0, (now) => ({
      prompt: `Go to where how many instructions have run? Here, ${grouped(now.position)} have.`,
      goal: (position) => ({ position }),
    })),
    goTo('execution', 1, ({ span, pc }) => {
      const editor = window.activeTextEditor;
      const place = editor
        ? { file: pathOf(editor.document.uri), line: editor.selection.active.line + 1 }
        : span;
      return {
        prompt: `Go to which execution of the branch ${place ? `on line ${place.line}` : `at ${pc}`}?`,
        goal: (execution) => (place ? { execution, file: place.file, line: place.line } : { execution, pc }),
      };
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

async function ask(prompt: string, least: number): Promise<number | undefined> {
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
