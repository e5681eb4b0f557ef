import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test as base, expect } from 'vitest';
import { ROOT } from '../../scripts/root';
import { VsCode, writeFiles, type WindowOptions } from '../../scripts/vscode/vscode';
import { Workbench } from '../../scripts/vscode/workbench';

const CLOSE_EDITOR = { key: 'ctrl+alt+1', command: 'workbench.action.revertAndCloseActiveEditor' };
const TIDY_UP = {
  key: 'ctrl+alt+2',
  command: 'runCommands',
  args: {
    commands: [
      'workbench.action.closeAllGroups',
      'workbench.debug.viewlet.action.removeAllBreakpoints',
      'workbench.action.closePanel',
      'notifications.clearAll',
      'workbench.files.action.focusFilesExplorer',
      'workbench.files.action.refreshFilesExplorer',
    ],
  },
};
const STOP = { key: 'ctrl+alt+3', command: 'workbench.action.debug.stop' };

const SHARED = {
  files: {},
  keybindings: [CLOSE_EDITOR, TIDY_UP, STOP],
  settings: {
    // By default only a window's first session opens these views.
    'debug.openDebug': 'openOnSessionStart',
    'debug.internalConsoleOptions': 'openOnSessionStart',
    'explorer.compactFolders': false,
  },
};

/** The running test's window. */
export let bench: Workbench;
/** A window that a test has passed in. One in which a test failed may hold anything, and is never used again. */
let spare: Workbench | undefined;
let tests = 0;

/**
 * A test whose `open` gives it a clean window. Loading one takes longer than most tests, so a test that asks only
 * for files gets the spare one, tidied. A failure leaves a picture in .cache/failed/.
 */
export const test = base.extend<{ vscode: VsCode; open: (options: WindowOptions) => Promise<void> }>({
  vscode: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const vscode = await VsCode.start();
      await use(vscode);
      await vscode.stop();
    },
    { scope: 'worker' },
  ],
  async open({ vscode, task }, use) {
    const used = spare;
    spare = undefined;
    await use(async ({ files, ...more }) => {
      if (Object.keys(more).length > 0) bench = await vscode.open({ files, ...more });
      else await enterFolder(used ?? (await vscode.open(SHARED)), files);
    });
    if (task.result?.state === 'fail') {
      const path = join(ROOT, '.cache', 'failed', `${task.name.replace(/\W+/g, '-')}.png`);
      await bench?.page.screenshot({ path }).catch(() => undefined);
    } else if (bench instanceof InFolder) spare = new Workbench(bench.page, dirname(bench.folder));
  },
});

/** Works in a subfolder of the workspace. */
class InFolder extends Workbench {
  override openFile(path: string) {
    return super.openFile(`${basename(this.folder)}/${path}`);
  }
}

/** Clears the window, and gives the test files at new paths, of which VS Code and Hunch remember nothing. */
async function enterFolder({ page, folder }: Workbench, files: WindowOptions['files']) {
  const before = join(folder, `test-${tests}`);
  bench = new InFolder(page, join(folder, `test-${++tests}`));
  const run = ({ key }: { key: string }) => bench.pressGlobal(key.replace('ctrl+alt', 'Control+Alt'));
  await page.mouse.move(0, 0);
  await run(STOP);
  await page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  const tabs = () => page.locator('.tabs-container .tab').count();
  for (let left = await tabs(); left > 0; left--) {
    await page.locator('.editor-group-container.active .tab').first().waitFor();
    await run(CLOSE_EDITOR);
    await expect.poll(tabs).toBe(left - 1);
  }
  rmSync(before, { recursive: true, force: true });
  writeFiles(bench.folder, files);
  await run(TIDY_UP);
  await page.locator('.explorer-folders-view').getByText(basename(bench.folder), { exact: true }).waitFor();
}

export const press = (key: string) => bench.page.keyboard.press(key);
export const textOf = async (selector: string) =>
  (await bench.page.locator(selector).allTextContents()).join('\n').replace(/\s+/g, ' ');
export const code = () => textOf('.editor-instance .view-lines');
export const STATUS_ITEM = '[id="hunch.riscv-hunch.hunch.status"]';
export const statusBar = () => textOf(STATUS_ITEM);
export const region = (name: string) => bench.panel.getByRole('region', { name, exact: true });
