import type { Direction, Stride } from '../analysis/debugging';
import { didYouMean } from '../base/nearest';
import { InputError } from '../base/problem';
import { goTo, stepBy } from './moves';
import type { Session } from './session';

/** No expression starts with this. */
export const COMMAND_MARK = /^\s*:/;

const STEPS: readonly Stride[] = ['in', 'over', 'out', 'instruction', 'cycle', 'branch', 'mispredict'];

interface Command {
  readonly usage: string;
  readonly meaning: string;
  /** False if the words do not fit the usage. */
  run(session: Session, words: readonly string[]): boolean;
}

/** The moves that VS Code has buttons for, for clients that have only a console. */
const COMMANDS: Readonly<Record<string, Command>> = {
  next: stepping('forward', 'step forwards'),
  back: stepping('backward', 'step backwards'),
  cycle: {
    usage: 'N',
    meaning: 'go to the end of clock cycle N',
    run: (session, words) => withNumbers(words, 1, ([cycle]) => goTo(session, { cycle })),
  },
  instruction: {
    usage: 'N',
    meaning: 'go to where N instructions have run',
    run: (session, words) => withNumbers(words, 1, ([position]) => goTo(session, { position })),
  },
  execution: {
    usage: 'K [LINE]',
    meaning: 'go to the K-th execution of this branch, or of the one on a line of this file',
    run: (session, words) =>
      withNumbers(words, 2, ([execution, line]) => {
        const { upcoming, latest, pc, span, path } = session.paused.moment;
        const place =
          words.length > 1 ? { file: span?.file ?? path, line } : { pc: (upcoming ?? latest)?.pc ?? pc };
        goTo(session, { execution, ...place });
      }),
  },
};

/** Runs a line such as `:back mispredict`, and returns what to answer. */
export function runCommand(session: Session, text: string): string {
  const [name, ...words] = text.replace(COMMAND_MARK, '').trim().split(/\s+/);
  if (name === 'help' || name === '') return help();
  if (!Object.hasOwn(COMMANDS, name)) {
    const hint = didYouMean(name, Object.keys(COMMANDS)) || '; try :help';
    throw new InputError(`there is no command '${name}'${hint}`);
  }
  if (!COMMANDS[name].run(session, words)) throw new InputError(`write :${name} ${COMMANDS[name].usage}`);
  return '';
}

/** What may come next after the start of a command. */
export function commandWords(text: string): readonly string[] {
  if (/^\s*:\w*$/.test(text)) return [...Object.keys(COMMANDS), 'help'];
  return /^\s*:(next|back)\s+\w*$/.test(text) ? STEPS : [];
}

function help(): string {
  return [
    ...Object.entries(COMMANDS).map(([name, { usage, meaning }]) => `:${name} ${usage} - ${meaning}`),
    '> TEXT - give the program a line of input',
    'PLACE = EXPRESSION - change a register, memory or a table entry',
  ].join('\n');
}

function stepping(direction: Direction, meaning: string): Command {
  return {
    usage: STEPS.join('|'),
    meaning,
    run(session, words) {
      const stride = STEPS.find((step) => step === words.join(' '));
      if (stride) stepBy(session, stride, direction);
      return stride !== undefined;
    },
  };
}

function withNumbers(words: readonly string[], most: number, work: (numbers: number[]) => void): boolean {
  const numbers = words.map((word) => Number(word.replace(/[,_]/g, '')));
  const fits = numbers.length > 0 && numbers.length <= most && numbers.every(Number.isSafeInteger);
  if (fits) work(numbers);
  return fits;
}
