// Runs inside VS Code's extension host, on a copy of examples/.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import * as vscode from 'vscode';

const TESTS: Record<string, () => Promise<void>> = {
  async 'a mispredicted branch gets a diagnostic with no command'() {
    const { document } = await open('alternating.s');
    assert.equal(document.languageId, 'riscv');
    const found = await diagnostic(document, /mispredicted 25 of 50, 50 cycles lost/);
    assert.equal(found.range.start.line, at(document, 'beqz').line);
  },

  async 'diagnostics, hints and hovers follow an edit'() {
    const editor = await open('loop.s');
    const { document } = editor;
    await diagnostic(document, /mispredicted 3 of 37/);
    const trips = at(document, 't0, 37').translate(0, 4);
    await editor.edit((edit) => edit.replace(new vscode.Range(trips, trips.translate(0, 2)), '90'));
    await diagnostic(document, /mispredicted 3 of 90/);

    const branch = at(document, 'bnez t0');
    const whole = new vscode.Range(0, 0, document.lineCount, 0);
    const hints = await run<vscode.InlayHint[]>('vscode.executeInlayHintProvider', document.uri, whole);
    assert.deepEqual(
      hints.map(({ position }) => position.line),
      [branch.line],
    );
    const [hover] = await run<vscode.Hover[]>('vscode.executeHoverProvider', document.uri, branch);
    // The exit moved the counter from 11 to 10.
    assert.match(hover.contents.map((part) => (part as vscode.MarkdownString).value).join(), /weakly taken/);
  },

  async 'an unsaved file shows all its errors at once'() {
    const content = 'addd a0, a0, a0\nbeqz a0, nowhere\nli a9, 1\n';
    const document = await vscode.workspace.openTextDocument({ language: 'riscv', content });
    await vscode.window.showTextDocument(document);
    await diagnostic(document, /nowhere/);
    const lines = vscode.languages.getDiagnostics(document.uri).map(({ range }) => range.start.line);
    assert.deepEqual(lines.sort(), [0, 1, 2]);
  },

  async 'a setting changes the model'() {
    const { document } = await open('loop.s');
    await vscode.workspace.getConfiguration('hunch').update('predictor', 'never');
    await diagnostic(document, /mispredicted 36 of 37/);
    await vscode.workspace.getConfiguration('hunch').update('predictor', undefined);
    await diagnostic(document, /mispredicted 3 of 37/);
  },

  async 'the debugger starts with no launch.json and steps both ways'() {
    const { document } = await open('loop.s');
    await run('workbench.action.debug.start');
    const session = await eventually('a debug session', () => vscode.debug.activeDebugSession);
    const stoppedOn = (text: string) =>
      eventually(`a stop on '${text}'`, async () => {
        if (!vscode.debug.activeStackItem) return false;
        const { stackFrames } = await session.customRequest('stackTrace', { threadId: 1 });
        return stackFrames[0]?.line === at(document, text).line + 1;
      });
    await stoppedOn('t0, 37');
    await session.customRequest('next', { threadId: 1 });
    await stoppedOn('li   a0, 0');
    assert.match((await session.customRequest('evaluate', { expression: 't0' })).result, /^(37|0x0*25)/);
    await session.customRequest('stepBack', { threadId: 1 });
    await stoppedOn('t0, 37');
    await vscode.debug.stopDebugging(session);
  },

  async 'every declared command exists, and the panel opens'() {
    const extension = vscode.extensions.getExtension('hunch.riscv-hunch')!;
    await extension.activate();
    const registered = await vscode.commands.getCommands();
    for (const { command } of extension.packageJSON.contributes.commands)
      assert.ok(registered.includes(command), command);
    await run('hunch.openPanel');
    await eventually('the panel', () =>
      vscode.window.tabGroups.all.some(({ tabs }) =>
        tabs.some(({ input }) => input instanceof vscode.TabInputWebview),
      ),
    );
  },
};

async function runAll() {
  const failed: string[] = [];
  for (const [name, body] of Object.entries(TESTS)) {
    try {
      await body();
      console.log(`ok: ${name}`);
    } catch (error) {
      console.log(`FAILED: ${name}\n${(error as Error).stack}`);
      failed.push(name);
    }
    await tidyUp();
  }
  assert.deepEqual(failed, []);
}

/** Undoes whatever a test may have left, wherever it failed. */
async function tidyUp() {
  await vscode.debug.stopDebugging();
  await eventually('the debugger stop', () => !vscode.debug.activeDebugSession);
  vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
  await vscode.workspace.getConfiguration('hunch').update('predictor', undefined);
  await eventually('every editor close', async () => {
    await run('workbench.action.revertAndCloseActiveEditor');
    return vscode.window.tabGroups.all.every(({ tabs }) => tabs.length === 0);
  });
}

export { runAll as run };

const run = vscode.commands.executeCommand;

const inWorkspace = (name: string) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);
let copies = 0;

/** Opens a new copy, which has no other test's edits or diagnostics. */
async function open(name: string) {
  const copy = inWorkspace(`${++copies}-${name}`);
  await vscode.workspace.fs.copy(inWorkspace(name), copy);
  return vscode.window.showTextDocument(copy);
}

/** Where this text first stands outside a comment line. */
function at(document: vscode.TextDocument, text: string) {
  const lines = document.getText().split('\n');
  const line = lines.findIndex((line) => !line.startsWith('#') && line.includes(text));
  return new vscode.Position(line, lines[line].indexOf(text));
}

function diagnostic(document: vscode.TextDocument, pattern: RegExp) {
  return eventually(`a diagnostic like ${pattern}`, () =>
    vscode.languages.getDiagnostics(document.uri).find(({ message }) => pattern.test(message)),
  );
}

async function eventually<T>(what: string, look: () => T | Promise<T>) {
  // The bound only catches a hang.
  for (let tries = 0; tries < 900; tries++) {
    const found = await look();
    if (found) return found;
    await setTimeout(100);
  }
  throw new Error(`never saw ${what}`);
}
