import type { FrameLocator, Locator, Page } from 'playwright-core';

const ROW = '.quick-input-list .monaco-list-row';

/** One window of VS Code, driven as a person would. Each action waits for what it needs, and is made once. */
export class Workbench {
  constructor(
    readonly page: Page,
    /** The workspace on disk. */
    readonly folder: string,
  ) {}

  /** Opens a file from the explorer, since Quick Open needs a native module. */
  async openFile(path: string): Promise<void> {
    const tree = this.page.locator('.explorer-folders-view');
    const names = path.split('/');
    for (const name of names) {
      const item = tree.getByRole('treeitem').filter({ has: this.page.getByText(name, { exact: true }) });
      if ((await item.first().getAttribute('aria-expanded')) !== 'true') await item.first().click();
    }
    await this.page.waitForFunction((path) => {
      const editor = document.querySelector<HTMLElement>(
        '.editor-group-container.active .monaco-editor[data-uri]',
      );
      return (
        decodeURIComponent(editor?.dataset.uri ?? '').endsWith(`/${path}`) &&
        editor?.querySelector('.view-line')
      );
    }, path);
  }

  /** Also waits for the hints and the code lens, which push the text aside as they come. */
  async openProgram(path: string): Promise<void> {
    await this.openFile(path);
    await this.line('missed').waitFor();
    await this.page.locator('.codelens-decoration', { hasText: 'instruction' }).first().waitFor();
  }

  /** Opens the panel, and waits until it has loaded: before that it may take the focus. */
  async openPanel(tab?: string): Promise<void> {
    await this.command('Hunch: Open Predictor Panel');
    await this.panel.getByRole('region', { name: 'Branch in focus' }).waitFor();
    if (tab) await this.panel.getByRole('tab', { name: tab }).click();
  }

  /** Runs a command by its title in the palette. */
  async command(title: string): Promise<void> {
    await this.pressGlobal('F1');
    await this.enter(`>${title}`, title);
  }

  /** Presses a key outside any editor or webview, which might keep it for itself. */
  async pressGlobal(key: string): Promise<void> {
    await this.page.locator('.part.statusbar').focus();
    await this.page.keyboard.press(key);
  }

  /** Waits for a list that offers this, and chooses it. */
  async pick(text: string): Promise<void> {
    await this.page.locator(`${ROW}:visible`, { hasText: text }).first().waitFor();
    await this.enter(text, text);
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
    const hover = this.page.locator('.monaco-hover:visible, .debug-hover-widget:visible').first();
    await hover.waitFor({ state: 'hidden' });
    await this.pointAt(lineText, word);
    await hover.waitFor();
    return hover;
  }

  /**
   * Opens the quick fixes of a word by the light bulb, which already holds them, and returns their menu. Ctrl+. would
   * ask again, and VS Code answers "No code actions available" if any extension registers a provider meanwhile.
   */
  async quickFixes(lineText: string, word: string): Promise<Locator> {
    const { page } = this;
    await this.pointAt(lineText, word);
    await page.mouse.down();
    await page.mouse.up();
    await page.locator('.editor-instance :is(.lightBulbWidget, .cgmr)[class*="bulb"]:visible').click();
    const menu = page.locator('.action-widget');
    await menu.waitFor();
    return menu;
  }

  /** Waits for a stop at which a register has this value. The debugger's keys work only once VS Code shows it. */
  stopWith(register: string, value: number): Promise<void> {
    const hasText = new RegExp(`^${register}\\s*=\\s*${value} `);
    return this.page.locator('.debug-variables .expression', { hasText }).waitFor();
  }

  /** The content of the open webview. */
  get panel(): FrameLocator {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  /** By keys: a list reuses its rows, so one that was found for a click may hold something else by then. */
  private async enter(typed: string, wanted: string): Promise<void> {
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.page.locator(`${ROW}.focused`, { hasText: wanted }).waitFor();
    await this.page.keyboard.press('Enter');
  }

  private async pointAt(lineText: string, word: string): Promise<void> {
    // In one step, since the editor replaces a line's elements whenever it colours them.
    const { x, y } = await this.line(lineText).evaluate((line, word) => {
      const token = [...line.querySelectorAll('span > span')].find((span) => span.textContent.includes(word));
      if (!token) throw new Error(`'${word}' is not on screen`);
      const [box, text] = [token.getBoundingClientRect(), token.textContent];
      const along = (text.indexOf(word) + word.length / 2) / text.length;
      return { x: box.x + box.width * along, y: box.y + box.height / 2 };
    }, word);
    await this.page.mouse.move(x, y, { steps: 3 });
  }
}
