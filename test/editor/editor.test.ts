import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Workbench } from '../../scripts/vscode/workbench';
import { alternating, loop } from '../lsp/programs';

const C_SOURCE = 'int main(void) {\n  for (int i = 37; i; i--);\n  return 0;\n}\n';
const COMPILED =
  '.file 1 "count.c"\n.globl main\nmain:\n.loc 1 1\nli a0, 37\n.loc 1 2\n1: addi a0, a0, -1\nbnez a0, 1b\n.loc 1 3\nret\n';

let workbench: Workbench;

const textOf = async (selector: string) =>
  (await workbench.page.locator(selector).allTextContents()).join('\n').replace(/\s/g, ' ');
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
      'count.c': C_SOURCE,
      'count.s': COMPILED,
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
    await goTo('beqz t1');
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget', { hasText: '25 misses become' }).waitFor();
    await page.keyboard.press('Enter');
    await expect.poll(code).toMatch(/# hunch: predictor=.*t1, even.\d\/50 missed/);
    await page.keyboard.press('Control+Z');
    await expect.poll(code).toMatch(/^_start.*25\/50 missed/);
  });

  test('the status bar opens a picker that changes the model', async () => {
    await workbench.page.locator('[id="hunch.riscv-hunch.hunch.status"]').click();
    await pick('Predictor');
    await pick('never');
    await expect.poll(statusBar).toContain('never · 26% right');
    expect(await code()).toContain('# hunch: predictor=never');
  });

  test("a click in the margin sets a breakpoint on the cursor's branch, and hints follow the debugger", async () => {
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
    await page.keyboard.press('F5');
    await expect.poll(code).toContain('1/1 missed · 2 cycles so far');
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
    await workbench.openFile('count.c');
    await workbench.command('Hunch: Annotate C File');
    await pick('count.s');
    await expect.poll(code).toMatch(/i--\);.3\/37 missed/);
    await expect.poll(() => count('.squiggly-info')).toBe(1);
  });
});

describe('in Restricted Mode', () => {
  beforeAll(async () => {
    const files = {
      'loop.s': loop(37),
      'custom.s': `# hunch: predictor=custom(path=./mine.js)\n${loop(37)}`,
      'mine.js': 'export default class { predict() { return true; } update() {} }',
    };
    workbench = await Workbench.open({ files, untrusted: true });
  });
  afterAll(() => workbench.close());

  test('built-in predictors work, and a custom one is refused', async () => {
    await workbench.openFile('loop.s');
    await expect.poll(code).toContain('3/37 missed');
    await workbench.openFile('custom.s');
    await expect.poll(statusBar).toContain('cannot run');
    const hover = await workbench.hover('# hunch', 'predictor');
    await expect.poll(() => hover.textContent()).toContain('trusted workspace');
  });
});
