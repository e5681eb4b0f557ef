import type { ExtensionContext } from 'vscode';
import { registerCommands } from './commands';
import { narrowDebugHover } from './hover';
import { registerLaunching } from './launching';
import { SessionLink, type DebugLink } from './link';
import { BranchNotes } from './notes';

export type { DebugLink };

export function activateDebugger(context: ExtensionContext): DebugLink {
  const link = new SessionLink();
  context.subscriptions.push(
    link,
    new BranchNotes(link),
    narrowDebugHover(link),
    ...registerLaunching(context),
    ...registerCommands(link),
  );
  return link;
}
