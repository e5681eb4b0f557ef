import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Browser, FrameLocator, Locator, Page } from 'playwright-core';
import { launchBrowser } from './browser';
import { startServer, type Server } from './server';

const THEMES = {
  dark: 'Default Dark Modern',
  light: 'Default Light Modern',
  contrast: 'Default High Contrast',
};

export interface WorkbenchOptions {
  /** The workspace's files, by path. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly theme?: keyof typeof THEMES;
  readonly size?: { readonly width: number; readonly height: number };
  /** Device pixels for each CSS pixel. */
  readonly scale?: number;
  /** Opens the folder in Restricted Mode. */
  readonly untrusted?: boolean;
  /** Opens these subfolders as the roots of one workspace. */
  readonly roots?: readonly string[];
}

/** Leaves nothing on screen that moves by itself or covers the editor. */
const QUIET = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.editor.enablePreview': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'editor.minimap.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.stickyScroll.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
};

const PALETTE_TRIES = 8;
const PALETTE_MS = 5000;

/** A real VS Code with the packaged extension installed, driven as a person would. */
export class Workbench {
  private constructor(
    readonly page: Page,
    /** The workspace on disk. */
    readonly folder: string,
    private readonly browser: Browser,
    private readonly server: Server,
  ) {}

  static async open(options: WorkbenchOptions): Promise<Workbench> {
    const { files, theme = 'dark', size = { width: 1400, height: 850 }, untrusted, roots } = options;
    const folder = join(mkdtempSync(join(tmpdir(), 'hunch-')), 'workspace');
    const settings = { ...QUIET, 'workbench.colorTheme': THEMES[theme], ...options.settings };
    mkdirSync(folder);
    for (const [path, content] of Object.entries(files)) write(join(folder, path), content);
    writeSettings(folder, settings);
    const dataFolder = join(folder, '..', 'data');
    const server = await startServer({ dataFolder, withHunch: true, workspaceTrust: untrusted });
    const browser = await launchBrowser();
    const page = await browser.newPage({ viewport: size, deviceScaleFactor: options.scale });
    page.setDefaultTimeout(40_000);
    await page.goto(roots ? addressOfRoots(server, folder, roots) : server.address(folder));
    if (untrusted) await page.getByRole('button', { name: /^No, I don't trust/ }).click();
    await page.locator('.explorer-folders-view').waitFor();
    return new Workbench(page, folder, browser, server);
  }

  /** Opens a file from the explorer, since Quick Open needs a native module. */
  async openFile(path: string): Promise<void> {
    const tree = this.page.locator('.explorer-folders-view');
    if (!(await tree.isVisible())) await this.page.keyboard.press('Control+Shift+E');
    const names = path.split('/');
    for (const name of names) {
      const item = tree.getByRole('treeitem').filter({ has: this.page.getByText(name, { exact: true }) });
      if ((await item.first().getAttribute('aria-expanded')) !== 'true') await item.first().click();
    }
    await this.page
      .locator('.tab.active', { hasText: names.at(-1) })
      .first()
      .waitFor();
    await this.page.locator('.editor-instance .view-line').first().waitFor();
  }

  /** Runs a command by its title in the palette. */
  async command(title: string): Promise<void> {
    const row = this.page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first();
    // A palette closes if something takes the focus, and one opened early never lists the extension's commands.
    for (let tries = PALETTE_TRIES; ; tries--) {
      // A click takes the focus out of a webview, which would keep the key for itself.
      await this.page.locator('.part.statusbar').click({ position: { x: 600, y: 1 } });
      await this.page.keyboard.press('F1');
      try {
        await this.page.locator('.quick-input-box input').fill(`>${title}`, { timeout: PALETTE_MS });
        await row.waitFor({ timeout: PALETTE_MS });
        break;
      } catch (error) {
        if (tries === 1) throw error;
      }
    }
    await row.click();
  }

  /** The first visible editor line that holds this text. */
  line(text: string): Locator {
    const words = text.split(/\s+/).map((word) => word.replace(/[^\w]/g, '\\$&'));
    return this.page
      .locator('.editor-instance .view-line', { hasText: new RegExp(words.join('\\s+')) })
      .first();
  }

  /** Rests the mouse on a word of such a line, and returns the hover. */
  async hover(lineText: string, word: string): Promise<Locator> {
    await this.page.mouse.move(0, 0);
    const token = this.line(lineText).locator('span > span', { hasText: word }).first();
    const [box, text] = [await token.boundingBox(), (await token.textContent()) ?? ''];
    if (!box) throw new Error(`'${word}' is not on screen`);
    const x = box.x + (box.width * (text.indexOf(word) + word.length / 2)) / text.length;
    await this.page.mouse.move(x, box.y + box.height / 2, { steps: 3 });
    const hover = this.page.locator('.monaco-hover:visible, .debug-hover-widget:visible').first();
    await hover.waitFor();
    return hover;
  }

  /** The content of the open webview. */
  get panel(): FrameLocator {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    await this.command('Preferences: Color Theme');
    const label = { dark: 'Dark Modern', light: 'Light Modern', contrast: 'Dark High Contrast' }[theme];
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
    const style = { dark: 'vs-dark', light: 'vs', contrast: 'hc-black' }[theme];
    await this.page.locator(`.monaco-workbench.${style}`).waitFor();
  }

  async close(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
    rmSync(dirname(this.folder), { recursive: true, force: true, maxRetries: 3 });
  }
}

function addressOfRoots(server: Server, folder: string, roots: readonly string[]): string {
  const file = join(folder, 'roots.code-workspace');
  write(file, JSON.stringify({ folders: roots.map((path) => ({ path })) }));
  return server.address(file).replace('folder=', 'workspace=');
}

/** As the remote machine's settings, which apply in Restricted Mode too and leave the workspace clean. */
function writeSettings(folder: string, settings: object): void {
  write(join(folder, '..', 'data', 'data', 'Machine', 'settings.json'), JSON.stringify(settings));
}

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
