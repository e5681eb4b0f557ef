import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Workbench } from '../../scripts/vscode/workbench';
import { EXIT, alternating, loop } from '../lsp/programs';

const C_SOURCE = 'int main(void) {\n  for (int i = 37; i; i--);\n  return 0;\n}\n';
const COMPILED =
  '.file 1 "spin.c"\n.globl main\nmain:\n.loc 1 1\nli a0, 37\n.loc 1 2\n1: addi a0, a0, -1\nbnez a0, 1b\n.loc 1 3\nret\n';

const fixture = (name: string) => readFileSync(new URL(`../formats/fixtures/${name}`, import.meta.url));

let workbench: Workbench;

const textOf = async (selector: string) =>
  (await workbench.page.locator(selector).allTextContents()).join('\n').replace(/\s+/g, ' ');
const code = () => textOf('.editor-instance .view-lines');
const statusBar = () => textOf('[id="hunch.riscv-hunch.hunch.status"]');
const count = (selector: string) => workbench.page.locator(selector).count();
const pick = (text: string) =>
  workbench.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();

/** Puts the cursor at the start of a line. */
async function goTo(text: string) {
  await workbench.line(text).click({ position: { x: 1, y: 8 } });
}

describe('in a trusted workspace', () => {
  beforeAll(async () => {
    const files = {
      'alternating.s': alternating(),
      'typing.s': loop(37),
      'spin.c': C_SOURCE,
      'spin.s': COMPILED,
      'project/count.c': fixture('count.c'),
      'project/build/count.elf': fixture('count32.elf'),
      'includer.s': `_start:\n.include "body.inc"\n${EXIT}`,
      'body.inc': 'li t0, 12\nagain: addi t0, t0, -1\nbnez t0, again\n',
    };
    workbench = await Workbench.open({ files });
  });
  afterAll(() => workbench.close());

  test('a file shows its mispredicts with no command', async () => {
    await workbench.openFile('alternating.s');
    await expect.poll(code).toContain('25/50 missed · 50 cycles');
    await expect.poll(() => count('.squiggly-warning')).toBe(1);
    await expect.poll(() => count('.glyph-margin-widgets [class*="TextEditorDecorationType"]')).toBe(2);
    await expect.poll(() => textOf('.codelens-decoration')).toContain('28 mispredicts');
    await expect.poll(statusBar).toMatch(/bimodal · 72% right · CPI 1\.\d\d · GNU/);
  });

  test('the hover draws the counter and the latest outcomes', async () => {
    const hover = await workbench.hover('beqz t1', 'beqz');
    await expect.poll(() => hover.textContent()).toMatch(/PHT\[\d+\] 00, strongly not taken/);
    const widths = () =>
      hover.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth > 0));
    await expect.poll(widths).toEqual([true, true]);
  });

  test('the quick fix writes the comment, and one undo takes it back', async () => {
    const { page } = workbench;
    await workbench.line('beqz t1').getByText('beqz').click();
    // VS Code's own request after a move of the cursor would cancel one that is made before it.
    await page.locator('.editor-instance [class*="bulb"]:visible').first().waitFor();
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget', { hasText: '25 misses become' }).waitFor();
    await page.keyboard.press('Enter');
    await expect.poll(code).toMatch(/t1, even \d\/50 missed/);
    expect(await code()).toContain('# hunch: predictor=');
    await page.keyboard.press('Control+Z');
    await expect.poll(code).toContain('25/50 missed');
    expect(await code()).not.toContain('# hunch');
  });

  test('the status bar opens a picker that changes the model', async () => {
    await workbench.page.locator('[id="hunch.riscv-hunch.hunch.status"]').click();
    await pick('Predictor');
    await pick('never');
    await expect.poll(statusBar).toContain('never · 26% right');
    expect(await code()).toContain('# hunch: predictor=never');
  });

  test("a click in the margin sets a breakpoint on the cursor's branch, and results follow the debugger", async () => {
    const { page } = workbench;
    await goTo('beqz t1');
    await expect.poll(() => count('.glyph-margin-widgets [class*="TextEditorDecorationType"]')).toBe(1);
    const [line, margin] = [
      await workbench.line('beqz t1').boundingBox(),
      await page.locator('.glyph-margin').first().boundingBox(),
    ];
    await page.mouse.click(margin!.x + 8, line!.y + 8);
    await page.locator('.glyph-margin-widgets .codicon-debug-breakpoint').waitFor();
    await page.keyboard.press('F5');
    await expect.poll(statusBar).toContain('so far');
    await expect.poll(code).not.toContain('25/50 missed');
    await expect.poll(() => textOf('.codelens-decoration')).toContain('Whole run');
    await page.keyboard.press('Shift+F5');
    await expect.poll(code).toContain('25/50 missed');
  });

  test('typing gets suggestions, and results keep their place through an error', async () => {
    const { page } = workbench;
    await workbench.openFile('typing.s');
    await expect.poll(code).toContain('3/37 missed');
    await goTo('li t0');
    await page.keyboard.press('Control+Enter');
    await page.keyboard.type('xor');
    await expect.poll(() => textOf('.suggest-widget')).toContain('xori rd, rs1, imm');
    await expect.poll(code).toMatch(/t0, loop.3\/37 missed · 6 cycles \(out of date\)/);
    await page.keyboard.type(' a1, a1, a1');
    await expect.poll(code).not.toContain('out of date');
  });

  test('a C file is annotated by a command', async () => {
    await workbench.openFile('spin.c');
    await workbench.command('Hunch: Annotate C File');
    await pick('spin.s');
    await expect.poll(code).toMatch(/i--\);.3\/37 missed/);
    await expect.poll(() => count('.squiggly-info')).toBe(1);
    await expect.poll(() => textOf('.codelens-decoration')).toContain('4 mispredicts');
  });

  test('an included file of no known language shows the results of its includer', async () => {
    await workbench.openFile('includer.s');
    await expect.poll(statusBar).toContain('75% right');
    await workbench.openFile('body.inc');
    await expect.poll(code).toContain('3/12 missed');
  });

  test('a C file is annotated from an ELF file that was built elsewhere', async () => {
    await workbench.openFile('project/count.c');
    await workbench.command('Hunch: Annotate C File');
    await pick('count.elf');
    await expect.poll(code).toMatch(/i\+\+\) 3\/9 missed/);
  });
});

describe('in Restricted Mode, with two folders', () => {
  beforeAll(async () => {
    const files = {
      'secret.inc': 'nop\n',
      'one/loop.s': loop(37),
      'one/outside.s': `.include "../secret.inc"\n${EXIT}`,
      'two/.vscode/settings.json': '{ "hunch.predictor": "never" }',
      'two/other.s': loop(37),
      'two/custom.s': `# hunch: predictor=custom(path=./mine.js)\n${loop(37)}`,
      'two/mine.js': 'export default class { predict() { return true; } update() {} }',
    };
    workbench = await Workbench.open({ files, untrusted: true, roots: ['one', 'two'] });
  });
  afterAll(() => workbench.close());

  test('built-in predictors work, each folder with its own settings', async () => {
    await workbench.openFile('one/loop.s');
    await expect.poll(code).toContain(' 3/37 missed');
    await workbench.openFile('two/other.s');
    await expect.poll(code).toContain('36/37 missed');
  });

  test('an include may not leave the folders', async () => {
    await workbench.openFile('outside.s');
    await expect.poll(statusBar).toContain('cannot run');
    const hover = await workbench.hover('.include', 'secret');
    await expect.poll(() => hover.textContent()).toContain('outside the workspace');
  });

  test('a custom predictor is refused, until the workspace is trusted', async () => {
    await workbench.openFile('custom.s');
    await expect.poll(statusBar).toContain('cannot run');
    const hover = await workbench.hover('# hunch', 'predictor');
    await expect.poll(() => hover.textContent()).toContain('trusted workspace');
    await workbench.command('Workspaces: Manage Workspace Trust');
    await workbench.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust/ })
      .first()
      .click();
    await workbench.openFile('custom.s');
    await expect.poll(code).toContain('1/37 missed');
  });
});
