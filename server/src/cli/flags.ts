import { Option, type Command } from 'commander';
import { KEYS, OPTION_KEYS, dashed, type KeyInfo, type OptionKey } from '../analysis/session';

/** What commander makes of the flags. It is plain data, so that workers can have it. */
export interface Flags extends Readonly<Partial<Record<OptionKey, string | string[]>>> {
  readonly folder?: string;
  readonly untrusted?: boolean;
}

/** A flag or argument that makes no sense, whatever the files hold. */
export class UsageError extends Error {}

const SHORT: Partial<Record<OptionKey, string>> = { include: '-I, ', define: '-D, ' };
const HEADINGS = { program: 'Program:', model: 'Model:', region: 'Region:' };

/** Adds a flag for each option key of these groups. Those in `repeated` may be given more than once. */
export function addOptionFlags(
  command: Command,
  groups: readonly KeyInfo['group'][],
  repeated: readonly OptionKey[] = [],
): Command {
  for (const key of OPTION_KEYS) {
    const { type, group, value, description, choices } = KEYS[key];
    const help = choices ? `${description.slice(0, -1)}: ${choices.join(', ')}.` : description;
    const option = new Option(`${SHORT[key] ?? ''}--${dashed(key)} <${value}>`, help).helpGroup(
      HEADINGS[group],
    );
    if (type === 'paths' || type === 'pairs' || repeated.includes(key)) {
      option.argParser((given: string, earlier: string[] = []) => [...earlier, given]);
    }
    // A script may pass one set of flags to every command.
    command.addOption(option.hideHelp(!groups.includes(group)));
  }
  const extra = (flag: string, help: string): Option => new Option(flag, help).helpGroup(HEADINGS.program);
  const untrusted =
    "For other people's files: they cannot load a predictor, or name files outside their folder.";
  return command
    .addOption(extra('--folder <folder>', 'Let the program read and write files in this folder.'))
    .addOption(extra('--untrusted', untrusted));
}
