import { basename } from 'node:path';
import { CodeActionKind, CreateFile, type CodeAction, type Range } from 'vscode-languageserver';
import { inputBeside, fixSentence, type RunProblem } from '../../analysis/session';
import { counted } from '../../base/numbers';
import type { Problem } from '../../base/problem';
import type { LineFinding } from '../findings';
import { isOnDisk } from '../open-files';
import { COMMANDS, type OptionChanges } from '../protocol';
import { rangeOf, type View } from '../view';
import { missDiagnostic, problemDiagnostic, problemsOf } from './diagnostics';
import { commentEdit } from './option-edit';

const BUDGET_STEP = 10;

export function codeActions(view: View, range: Range, hasCommands: boolean): CodeAction[] {
  const isInRange = ({ span }: Problem): boolean => span?.file === view.path && touches(range, span.line - 1);
  const mends = problemsOf(view)
    .filter(isInRange)
    .flatMap((problem) => {
      const actions =
        'code' in problem ? runActions(view, problem, hasCommands) : replacements(view, problem);
      return actions.map((action) => ({ ...action, diagnostics: [problemDiagnostic(view, problem)] }));
    });
  const fixes = missesIn(view, range).flatMap((finding) => modelFixes(view, finding, hasCommands));
  const byTitle = new Map(
    [...mends, ...fixes].map((action) => [JSON.stringify([action.title, action.edit]), action]),
  );
  return [...byTitle.values()].map((action) => ({ ...action, kind: CodeActionKind.QuickFix }));
}

/** Whether there is reason to wait for the fixes to be measured. */
export function isAboutMisses(view: View, range: Range): boolean {
  return missesIn(view, range).length > 0;
}

function missesIn({ final }: View, range: Range): LineFinding[] {
  if (!final || final.isOutOfDate) return [];
  return [...final.lines.values()].filter(({ line, causes }) => causes.length > 0 && touches(range, line));
}

function touches({ start, end }: Range, line: number): boolean {
  return line >= start.line && line <= end.line;
}

function modelFixes(view: View, finding: LineFinding, hasCommands: boolean): CodeAction[] {
  const diagnostic = missDiagnostic(view, finding);
  const fixes = view.program.run?.fixes?.filter(({ pc }) =>
    finding.branches.some((branch) => branch.pc === pc),
  );
  return (fixes ?? []).map((fix) => {
    const harm =
      fix.cyclesSaved < 0 ? `, but the whole run takes ${counted(-fix.cyclesSaved, 'cycle')} more` : '';
    const action = settingOptions(view, fixSentence(fix) + harm, { [fix.key]: fix.value }, hasCommands);
    return { ...action, diagnostics: diagnostic && [diagnostic], isPreferred: fix.cyclesSaved > 0 };
  });
}

function replacements(view: View, { span, replacements = [] }: Problem): CodeAction[] {
  if (!span) return [];
  return replacements.map((newText, i) => ({
    title:
      newText === '' ? 'Delete it' : newText.trim() === '' ? 'Change to a space' : `Change to ${newText}`,
    isPreferred: i === 0,
    edit: { changes: { [view.document.uri]: [{ range: rangeOf(span), newText }] } },
  }));
}

function runActions(view: View, { code }: RunProblem, hasCommands: boolean): CodeAction[] {
  const { program, files } = view;
  const results = program.run?.results;
  if (code === 'limit' && results?.budget) {
    const budget = results.budget * BUDGET_STEP;
    const title = `Run up to ${counted(budget, 'instruction')}`;
    return [settingOptions(view, title, { maxInstructions: String(budget) }, hasCommands)];
  }
  if (code !== 'input' || !isOnDisk(program.path)) return [];
  const path = results?.inputPath ?? inputBeside(program.path);
  const uri = files.uriOf(path);
  const command = hasCommands ? { title: 'Open', command: COMMANDS.openFile, arguments: [uri] } : undefined;
  if (results?.inputPath) return command ? [{ title: `Add more input to ${basename(path)}`, command }] : [];
  const edit = { documentChanges: [CreateFile.create(uri, { ignoreIfExists: true })] };
  return [{ title: `Create ${basename(path)} for the program's input`, edit, command, isPreferred: true }];
}

/** A C file has no comment to write to, so there it takes a command. */
function settingOptions(view: View, title: string, changes: OptionChanges, hasCommands: boolean): CodeAction {
  if (view.isAssembly) return { title, edit: commentEdit(view, changes) };
  if (!hasCommands) return { title, disabled: { reason: 'Set this in hunch.json.' } };
  return { title, command: { title, command: COMMANDS.setOptions, arguments: [view.document.uri, changes] } };
}
