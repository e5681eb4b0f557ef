import { MarkdownString, StatusBarAlignment, commands, window, type Disposable } from 'vscode';
import { accuracy, hasAccuracy } from '../../../server/src/analysis/session';
import { counted, grouped } from '../../../server/src/base/numbers';
import { DIALECT_NAMES, OUT_OF_DATE, PARTIAL } from '../../../server/src/lsp/features/wording';
import type { Status } from '../../../server/src/lsp/protocol';
import { code, lines, paragraphs, plain } from '../../../server/src/lsp/text/markdown';
import type { Server } from './server';

const MAX_NAME_LENGTH = 32;

/** The active file's predictor, accuracy, CPI and dialect. A click opens the picker. */
export function showStatus(server: Server): Disposable[] {
  const item = window.createStatusBarItem('hunch.status', StatusBarAlignment.Left, 0);
  item.name = 'Hunch';
  item.command = 'hunch.chooseModel';
  const update = (): void => {
    const status = statusInView(server);
    void commands.executeCommand('setContext', 'hunch.hasProgram', status !== undefined);
    if (!status) return item.hide();
    const summary = summaryOf(status);
    item.text = `$(${iconOf(status)}) ${summary}`;
    item.accessibilityInformation = { label: `Hunch: ${summary}` };
    item.tooltip = new MarkdownString(tooltipOf(status));
    item.show();
  };
  return [item, server.onDidChangeStatus(update), window.onDidChangeActiveTextEditor(update)];
}

/** The active editor's status; or, while the panel has the focus, that of an editor beside it. */
export function statusInView(server: Server): Status | undefined {
  const candidates = window.activeTextEditor ? [window.activeTextEditor] : window.visibleTextEditors;
  return candidates.map(({ document }) => server.status(document.uri)).find(Boolean);
}

function iconOf({ state, progress, atMoment }: Status): string {
  if (atMoment) return 'debug-pause';
  if (state === 'errors') return 'error';
  if (state === 'running' || progress !== undefined) return 'sync~spin';
  return state === 'outOfDate' ? 'history' : 'pulse';
}

function summaryOf({ state, totals, program, progress, partial, atMoment }: Status): string {
  if (!totals?.model) {
    if (state === 'errors') return 'Hunch: cannot run';
    if (state === 'fresh') return 'Hunch: nothing to run';
    return progress === undefined ? 'Hunch: running' : `Hunch: ${counted(progress, 'instruction')}`;
  }
  const { predictor } = totals.model;
  // A short wait after each keystroke shows only in the icon, so that the bar does not jump about.
  const isStale = !atMoment && (state === 'errors' || (state === 'outOfDate' && progress !== undefined));
  return [
    predictor.length > MAX_NAME_LENGTH || predictor.includes('$(')
      ? predictor.replace(/\(.*/s, '(…)')
      : predictor,
    hasAccuracy(totals) && `${accuracy(totals)} right`,
    `CPI ${(totals.cpi ?? 0).toFixed(2)}`,
    program && DIALECT_NAMES[program.dialect],
    atMoment ? 'so far' : partial && PARTIAL,
    isStale && OUT_OF_DATE,
  ]
    .filter(Boolean)
    .join(' · ');
}

function tooltipOf({ totals, program, message, atMoment }: Status): string {
  const model = totals?.model;
  return paragraphs(
    message && `**The program cannot run:** ${plain(message)}`,
    totals &&
      lines(
        `**${counted(totals.instructions ?? 0, 'instruction')} in ${counted(totals.cycles ?? 0, 'cycle')}**${atMoment ? ', up to the debugger' : ''}`,
        `${grouped(totals.directionMisses)} of ${counted(totals.conditionals, 'branch direction')} missed`,
        `${counted(totals.mispredicts, 'mispredict')} and ${counted(totals.redirects, 'redirect')}, ${counted(totals.lostCycles ?? 0, 'cycle')} lost`,
        totals.stop.reason === 'exit' && `Exit status ${totals.stop.exitCode}`,
      ),
    model && [model.pipeline ?? '', model.predictor, model.btb, model.ras].map(code).join(' '),
    program &&
      `RV${program.xlen}, ${DIALECT_NAMES[program.dialect]} dialect, because ${plain(program.dialectReason)}`,
    'Click to change the model or the dialect.',
  );
}
