import type { InlayHint, Range } from 'vscode-languageserver';
import { counted, grouped } from '../../base/numbers';
import type { Client } from '../client';
import { isWarmUp, type LineFinding } from '../findings';
import type { View } from '../view';
import { branchHoverAt } from './hover/hover';
import { costOf } from './wording';

/** The counts of each branch that has run, straight after its statement. */
export function inlayHints(view: View, range: Range): InlayHint[] {
  const { present } = view;
  if (!present || !view.settings.editor.inlayHints) return [];
  // The debugger writes its own note on these lines, which a hint would push out of sight.
  const { upcoming, changes = [] } = view.moment ?? {};
  const noted = [upcoming, ...changes].map((event) => event?.span && view.lineOf(event.span));
  const isShown = ({ line, executed }: LineFinding): boolean =>
    executed > 0 && line >= range.start.line && line <= range.end.line && !noted.includes(line);
  return [...present.lines.values()].filter(isShown).map((finding) => ({
    position: view.rangeOn(finding.line).end,
    label: labelOf(finding) + (present.caveat ? ` (${present.caveat})` : view.moment ? ' so far' : ''),
    tooltip: costOf(finding, present.totals),
    paddingLeft: true,
    data: view.document.uri,
  }));
}

/** The mouse comes to rest on a hint as often as on its branch, so it gets the same hover. */
export function withBranchHover(view: View, hint: InlayHint, client: Client): InlayHint {
  const hover = branchHoverAt(view, hint.position, client);
  return hover ? { ...hint, tooltip: client.hoverContent(hover) } : hint;
}

function labelOf({ executed, mispredicts, redirects, lostCycles, causes }: LineFinding): string {
  const parts = [`${grouped(mispredicts)}/${grouped(executed)} missed`];
  // Every jump is redirected the first time, which is not worth a word on each of them.
  const isFirstTimeOnly = mispredicts === 0 && causes.every(({ cause }) => isWarmUp(cause));
  if (redirects > 0 && !isFirstTimeOnly) parts.push(`${grouped(redirects)} redirected`);
  // Each redirect costs about a cycle, so by itself it needs no second number.
  if (lostCycles > redirects) parts.push(counted(lostCycles, 'cycle'));
  return parts.join(' · ');
}
