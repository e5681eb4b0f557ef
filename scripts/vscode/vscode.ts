import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { BrowserContext } from 'playwright-core';
import { launchBrowser } from './browser';
import { startServer, type Server } from './server';
import { Workbench } from './workbench';

export interface WindowOptions {
  /** The workspace's files, by path. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly keybindings?: readonly object[];
  /** Opens the folder in Restricted Mode. */
  readonly untrusted?: boolean;
  /** Opens these subfolders as the roots of one workspace. */
  readonly roots?: readonly string[];
}

/** Leaves nothing on screen that moves by itself or covers the editor. */
const QUIET = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.editor.enablePreview': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.quickOpen.closeOnFocusLost': false,
  'workbench.reduceMotion': 'on',
  'editor.minimap.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.stickyScroll.enabled': false,
  'files.autoSave': 'off',
  'security.workspace.trust.enabled': false,
  'chat.commandCenter.enabled': false,
};

/** A real VS Code with the packaged extension installed. Its windows, one at a time, share only loaded code. */
export class VsCode {
  private constructor(
    private readonly scratch: string,
    private readonly server: Server,
    private readonly browser: BrowserContext,
  ) {}

  static async start(): Promise<VsCode> {
    const scratch = mkdtempSync(join(tmpdir(), 'hunch-'));
    const server = await startServer({ dataFolder: scratch, withHunch: true });
    return new VsCode(scratch, server, await launchBrowser(join(scratch, 'browser')));
  }

  /** Closes the window before, and opens one on a new folder, with new settings, state and extension host. */
  async open(options: WindowOptions): Promise<Workbench> {
    const { files, untrusted = false, roots } = options;
    await this.closeWindow();
    const folder = join(mkdtempSync(join(this.scratch, 'window-')), 'workspace');
    writeFiles(folder, files);
    writeSettings(
      this.scratch,
      { 'security.workspace.trust.enabled': untrusted, ...options.settings },
      options.keybindings,
    );
    const address = roots ? addressOfRoots(this.server, folder, roots) : this.server.address(folder);
    const page = await this.browser.newPage();
    const devTools = await this.browser.newCDPSession(page);
    const { origin } = new URL(address);
    await devTools.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,local_storage' });
    await page.goto(address);
    if (untrusted) await page.getByRole('button', { name: /^No, I don't trust/ }).click();
    // Before this, the palette lacks the extension's commands and a file may open with no language.
    await page.waitForFunction(() => performance.getEntriesByName('code/didLoadExtensions').length > 0);
    await page.locator('.explorer-folders-view').waitFor();
    return new Workbench(page, folder);
  }

  private async closeWindow(): Promise<void> {
    for (const page of this.browser.pages().filter((page) => page.url() !== 'about:blank')) {
      // Leaving the page, unlike closing it, gives VS Code the time to stop its extension host.
      page.on('dialog', (dialog) => void dialog.accept());
      await page.goto('about:blank').finally(() => page.close());
    }
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function writeSettings(dataFolder: string, settings = {}, keybindings: readonly object[] = []): void {
  writeFiles(join(dataFolder, 'data', 'User'), {
    'settings.json': JSON.stringify({ ...QUIET, ...settings }),
    'keybindings.json': JSON.stringify(keybindings),
  });
}

export function writeFiles(folder: string, files: WindowOptions['files']): void {
  mkdirSync(folder, { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

function addressOfRoots(server: Server, folder: string, roots: readonly string[]): string {
  const file = join(folder, 'roots.code-workspace');
  writeFileSync(file, JSON.stringify({ folders: roots.map((path) => ({ path })) }));
  return server.address(file).replace('folder=', 'workspace=');
}
