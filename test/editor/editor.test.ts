import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { EXIT, alternating, loop } from '../lsp/programs';
import { STATUS_ITEM, bench, code, press, statusBar, test, textOf } from './window';

const C_SOURCE = 'int main(void) {\n  for (int i = 37; i; i--);\n  return 0;\n}\n';
const COMPILED =
  '.file 1 "spin.c"\n.globl main\nmain:\n.loc 1 1\nli a0, 37\n.loc 1 2\n1: addi a0, a0, -1\nbnez a0, 1b\n.loc 1 3\nret\n';

const fixture = (name: string) => readFileSync(new URL(`../formats/fixtures/${name}`, import.meta.url));

const count = (selector: string) => bench.page.locator(selector).count();
const heatMarks = () => count('.glyph-margin-widgets [class*="TextEditorDecorationType"]');

/** Puts the cursor at the start of a line. */
const goTo = (text: string) => bench.line(text).click({ position: { x: 1, y: 8 } });

test('a file shows its mispredicts with no command, and the hover draws the counter', async ({ open }) => {
  await open({ files: { 'alternating.s': alternating() } });
  await bench.openProgram('alternating.s');
  await expect.poll(code).toContain('25/50 missed · 50 cycles');
  await expect.poll(() => count('.squiggly-warning')).toBe(1);
  await expect.poll(heatMarks).toBe(2);
  await expect.poll(() => textOf('.codelens-decoration')).toContain('28 mispredicts');
  await expect.poll(statusBar).toMatch(/bimodal · 72% right · CPI 1\.\d\d · GNU/);

  const hover = await bench.hover('beqz t1', 'beqz');
  await expect.poll(() => hover.textContent()).toMatch(/PHT\[\d+\] 00, strongly not taken/);
  const widths = () =>
    hover.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth > 0));
  await expect.poll(widths).toEqual([true, true]);
});

test('the quick fix and the picker write the comment, and one undo takes it back', async ({ open }) => {
  await open({ files: { 'alternating.s': alternating() } });
  await bench.openProgram('alternating.s');
  const menu = await bench.quickFixes('beqz t1', 'beqz');
  expect(await menu.innerText()).toContain('25 misses become');
  await press('Enter');
  await expect.poll(code).toMatch(/t1, even \d\/50 missed/);
  expect(await code()).toContain('# hunch: predictor=');
  await press('Control+Z');
  await expect.poll(code).toContain('25/50 missed');
  expect(await code()).not.toContain('# hunch');

  await expect.poll(statusBar).toContain('bimodal · 72% right');
  await bench.page.locator(STATUS_ITEM).click();
  await bench.pick('Predictor');
  await bench.pick('never');
  await expect.poll(statusBar).toContain('never · 26% right');
  expect(await code()).toContain('# hunch: predictor=never');
});

test("a click in the margin sets a breakpoint on the cursor's branch, and results follow the debugger", async ({
  open,
}) => {
  await open({ files: { 'alternating.s': alternating() } });
  await bench.openProgram('alternating.s');
  await expect.poll(heatMarks).toBe(2);
  await goTo('beqz t1');
  await expect.poll(heatMarks).toBe(1);
  const { page } = bench;
  const [left, top] = [
    await page
      .locator('.glyph-margin')
      .first()
      .evaluate((margin) => margin.getBoundingClientRect().x),
    await bench.line('beqz t1').evaluate((line) => line.getBoundingClientRect().y),
  ];
  await page.mouse.click(left + 8, top + 8);
  await page.locator('.glyph-margin-widgets .codicon-debug-breakpoint').waitFor();
  await press('F5');
  await page.locator('.debug-top-stack-frame-line').waitFor();
  await expect.poll(statusBar).toContain('so far');
  await expect.poll(code).not.toContain('25/50 missed');
  await expect.poll(() => textOf('.codelens-decoration')).toContain('Whole run');
  await press('Shift+F5');
  await expect.poll(code).toContain('25/50 missed');
});

test('typing gets suggestions, and results keep their place through an error', async ({ open }) => {
  await open({ files: { 'typing.s': loop(37) } });
  await bench.openProgram('typing.s');
  await expect.poll(code).toContain('3/37 missed');
  await goTo('li t0');
  await press('Control+Enter');
  await bench.page.keyboard.type('xor');
  await expect.poll(() => textOf('.suggest-widget')).toContain('xori rd, rs1, imm');
  await expect.poll(code).toMatch(/t0, loop.3\/37 missed · 6 cycles \(out of date\)/);
  await bench.page.keyboard.type(' a1, a1, a1');
  await expect.poll(code).not.toContain('out of date');
});

test('C files and an included file of no known language show the results of their programs', async ({
  open,
}) => {
  const files = {
    'spin.c': C_SOURCE,
    'spin.s': COMPILED,
    'project/count.c': fixture('count.c'),
    'project/build/count.elf': fixture('count32.elf'),
    'includer.s': `_start:\n.include "body.inc"\n${EXIT}`,
    'body.inc': 'li t0, 12\nagain: addi t0, t0, -1\nbnez t0, again\n',
  };
  await open({ files });
  await bench.openFile('spin.c');
  await bench.command('Hunch: Annotate C File');
  await bench.pick('spin.s');
  await expect.poll(code).toMatch(/i--\);.3\/37 missed/);
  await expect.poll(() => count('.squiggly-info')).toBe(1);
  await expect.poll(() => textOf('.codelens-decoration')).toContain('4 mispredicts');

  await bench.openFile('includer.s');
  await expect.poll(statusBar).toContain('75% right');
  await bench.openFile('body.inc');
  await expect.poll(code).toContain('3/12 missed');

  // This ELF file was built in another folder.
  await bench.openFile('project/count.c');
  await bench.command('Hunch: Annotate C File');
  await bench.pick('count.elf');
  await expect.poll(code).toMatch(/i\+\+\) 3\/9 missed/);
});

test('Restricted Mode allows built-in predictors, but no include from outside and no custom one', async ({
  open,
}) => {
  const files = {
    'secret.inc': 'nop\n',
    'one/loop.s': loop(37),
    'one/outside.s': `.include "../secret.inc"\n${EXIT}`,
    'two/.vscode/settings.json': '{ "hunch.predictor": "never" }',
    'two/other.s': loop(37),
    'two/custom.s': `# hunch: predictor=custom(path=./mine.js)\n${loop(37)}`,
    'two/mine.js': 'export default class { predict() { return true; } update() {} }',
  };
  await open({ files, untrusted: true, roots: ['one', 'two'] });
  const refusal = async (path: string, line: string, word: string) => {
    await bench.openFile(path);
    await bench.page.locator('.squiggly-error').waitFor();
    await expect.poll(statusBar).toContain('cannot run');
    const hover = await bench.hover(line, word);
    return () => hover.textContent();
  };

  // Each folder has its own settings.
  await bench.openFile('one/loop.s');
  await expect.poll(code).toContain(' 3/37 missed');
  await bench.openFile('two/other.s');
  await expect.poll(code).toContain('36/37 missed');

  await expect.poll(await refusal('outside.s', '.include', 'secret')).toContain('outside the workspace');
  await expect.poll(await refusal('custom.s', '# hunch', 'predictor')).toContain('trusted workspace');

  await bench.command('Workspaces: Manage Workspace Trust');
  await bench.page
    .locator('.workspace-trust-editor')
    .getByRole('button', { name: /^Trust/ })
    .first()
    .click();
  await bench.openFile('custom.s');
  await expect.poll(code).toContain('1/37 missed');
});
