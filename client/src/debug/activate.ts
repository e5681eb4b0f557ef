import type { ExtensionContext } from 'vscode';
import { SessionLink, type DebugLink } from './link';

export type { DebugLink };

export function activateDebugger(context: ExtensionContext): DebugLink {
  const link = new SessionLink();
  context.subscriptions.push(link);
  return link;
}
