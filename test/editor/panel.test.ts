import axe from 'axe-core';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { bench, region, test } from './window';

/** Line 3 alternates, taken first, and uses PHT[1]. Line 7 closes the loop and uses PHT[5]. */
const ALTERNATING = `# hunch: text-base=0x10000
_start: li   s0, 50
loop:   beqz s1, even
        nop
even:   xori s1, s1, 1
        addi s0, s0, -1
        bnez s0, loop
        li   a7, 93
        ecall
`;

const MARKUP = '<img src=x onerror=alert(1)>';
const HOSTILE_NAME = `=1+1${MARKUP}.s`;
const HOSTILE = `# hunch: preset=cva6
_start: li   t0, 9
"${MARKUP}":
        addi t0, t0, -1
        bnez t0, "${MARKUP}"
        li   a7, 93
        ecall
`;

const files = { 'main.s': ALTERNATING, 'broken.s': '_start: adid t0, t0, 1\n', [HOSTILE_NAME]: HOSTILE };

const button = (name: string) => bench.panel.getByRole('button', { name, exact: true });
const openTab = (name: string) => bench.panel.getByRole('tab', { name }).click();
const textOf = (name: string) => expect.poll(() => region(name).innerText());
const figure = (name: string) =>
  expect.poll(() => bench.panel.locator('header dl > div', { hasText: name }).locator('dd').innerText());
const cursor = () => expect.poll(() => bench.page.locator('[id="status.editor.selection"]').innerText());

async function seriousViolations() {
  const page = bench.panel.locator('html');
  const frame = await (await page.elementHandle()).ownerFrame();
  await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate<axe.AxeResults>('axe.run()');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}: ${failureSummary}`));
}

/** How many lines of the editor have the colour of the one about to run. */
function litLines() {
  return bench.page
    .locator('.view-overlays .cdr')
    .evaluateAll(
      (marks) =>
        marks
          .map((mark) => getComputedStyle(mark))
          .filter(
            (style) =>
              style.backgroundColor ===
              style.getPropertyValue('--vscode-editor-focusedStackFrameHighlightBackground'),
          ).length,
    );
}

async function exported(name: string, file: string) {
  await button(name).click();
  const path = join(bench.folder, file);
  const input = bench.page.locator('.quick-input-box input');
  await expect.poll(() => input.inputValue()).toBe(path);
  await bench.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await expect.poll(() => existsSync(path) && readFileSync(path, 'utf8')).toBeTruthy();
  return readFileSync(path, 'utf8');
}

test('it opens on the tables, with the costliest branch explained, and follows the cursor', async ({
  open,
}) => {
  await open({ files });
  await bench.openProgram('main.s');
  await bench.openPanel();
  await textOf('PHT').toMatch(/00\s+strongly not taken\s+line 3[^]*10\s+weakly taken\s+line 7/);
  await textOf('BTB').toContain('0x10004');
  await textOf('RAS').toContain('0 of 8 used');
  await textOf('Branch in focus').toContain('Mispredicted 25 of 50, 50 cycles lost');
  await figure('mispredicts').toBe('28');
  expect(await seriousViolations()).toEqual([]);

  // A row goes to its branch, and the cursor picks out a branch.
  await region('PHT').getByText('weakly taken').click();
  await cursor().toContain('Ln 7,');
  await bench.line('beqz s1').click({ position: { x: 4, y: 4 } });
  await textOf('Branch in focus').toMatch(/Selected\s+line 3/);

  // The keyboard reads a heat map.
  const map = bench.panel.getByRole('slider', { name: 'PHT heat map' });
  await map.press('PageDown');
  await expect
    .poll(() => map.getAttribute('aria-valuetext'))
    .toBe('PHT[5]: 10, weakly taken, used by line 7');
  await map.press('Enter');
  await cursor().toContain('Ln 7,');
});

test('the timeline plays the run and lights its line, and the pipeline follows it', async ({ open }) => {
  await open({ files });
  await bench.openProgram('main.s');
  await bench.openPanel();
  await button('Play the run slowly').click();
  await figure('mispredict').not.toMatch(/^(0|28)$/);
  await button('Pause').click();
  await expect.poll(litLines).toBe(1);
  await bench.panel.getByRole('slider', { name: 'Moment in the run' }).press('End');
  await expect.poll(litLines).toBe(0);

  // The timeline goes to any moment, and to each mispredict.
  const timeline = bench.panel.getByRole('slider', { name: 'Moment in the run' });
  await timeline.press('Home');
  await figure('mispredicts').toBe('0');
  await button('Next mispredict').click();
  await textOf('Branch in focus').toMatch(/About to run\s+line 3[^]*Mispredicted\./);
  await timeline.press('ArrowRight');
  await textOf('PHT').toMatch(/00→01\s+weakly not taken/);

  // The pipeline shows what a mispredict squashes.
  await openTab('Pipeline');
  await textOf('Instructions against cycles').toMatch(/beqz s1, even[^]*?mispredicted[^]*?squashed/);
  await button('Previous cycle').click();
  await button('Previous cycle').click();
  await textOf('In cycle 4').toMatch(/EX\s+execute\s+beqz s1, even/);
  expect(await seriousViolations()).toEqual([]);
});

test('branches sort by any column, and come back as they were after a reload', async ({ open }) => {
  await open({ files });
  await bench.openProgram('main.s');
  await bench.openPanel('Pipeline');
  await bench.panel.getByRole('tab', { name: 'Pipeline' }).press('ArrowRight');
  await textOf('Where the cycles went').toMatch(/288 cycles[^]*mispredicts 19\.4% 56 cycles/);
  await textOf('Branches and jumps').toMatch(/line 3[^]*pattern[^]*line 7/);
  await region('Branches and jumps').getByRole('button', { name: 'Taken' }).click();
  await textOf('Branches and jumps').toMatch(/line 7[^]*line 3/);
  expect(await seriousViolations()).toEqual([]);

  // Unlike the browser's own reload, this waits until the workbench has stored its state.
  await Promise.all([bench.page.waitForEvent('load'), bench.command('Developer: Reload Window')]);
  await figure('CPI').toMatch(/^\d/);
  await textOf('Branches and jumps').toMatch(/line 7[^]*line 3/);
});

test('a comparison takes more predictors and exports them, and the controls write the model', async ({
  open,
}) => {
  await open({ files });
  await bench.openProgram('main.s');
  await bench.openPanel('Compare');
  const adder = bench.panel.getByLabel('Predictor to add');
  await adder.fill('gshar');
  await adder.press('Enter');
  await textOf('Predictors').toContain("did you mean 'gshare'?");
  await adder.fill('bimodal(bits=1)');
  await adder.press('Enter');
  await textOf('Predictors').toMatch(/bimodal\(bits=1\)\s+52/);
  expect(await seriousViolations()).toEqual([]);
  const csv = await exported('Export branches as CSV', 'main-branches.csv');
  expect(csv).toMatch(/main\.s,3,0x10004,"beqz s1, even",50,25,.*,50\n/);
  const svg = await exported('Export storage as SVG', 'main-storage.svg');
  expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*>bimodal\(bits=1\)<\/text>/);
  expect(svg).not.toContain('var(');

  // The controls write the model into the file.
  await button('Model').click();
  await bench.panel.getByLabel('Predictor bits').selectOption('1');
  await bench.line('predictor=bimodal(bits=1)').waitFor();
  await figure('mispredicts').toBe('52');
  await bench.panel.getByLabel('Preset').selectOption('simple-bpu');
  await bench.line('preset=simple-bpu').waitFor();
  expect(await bench.line('hunch:').innerText()).not.toContain('predictor=');
  expect(await seriousViolations()).toEqual([]);
});

test('in a light theme, it offers an example, says why a file cannot run, and keeps markup as text', async ({
  open,
}) => {
  await open({ files, settings: { 'workbench.colorTheme': 'Default Light Modern' } });
  await bench.page.locator('.monaco-workbench.vs').waitFor();
  await bench.command('Hunch: Open Predictor Panel');
  await button('Open an example').waitFor();
  expect(await seriousViolations()).toEqual([]);
  await button('Open an example').click();
  await bench.pick('loop.s');
  await textOf('Branch in focus').toContain('Mispredicted 3 of 37');

  await bench.line('_start:').click();
  await bench.openFile('broken.s');
  await expect
    .poll(() => bench.panel.getByRole('status').innerText())
    .toMatch(/broken\.s cannot run[^]*adid/);
  expect(await seriousViolations()).toEqual([]);

  await bench.openFile(HOSTILE_NAME);
  await expect.poll(() => bench.panel.getByRole('heading', { level: 1 }).innerText()).toBe(HOSTILE_NAME);
  const parts = {
    Tables: 'Branch in focus',
    Pipeline: 'Instructions against cycles',
    Branches: 'Branches and jumps',
    Compare: 'Mispredicts by branch',
  };
  for (const [tab, part] of Object.entries(parts)) {
    await openTab(tab);
    await expect.poll(() => region(part).textContent()).toContain(MARKUP);
    expect(await bench.panel.locator('img').count()).toBe(0);
    expect(await seriousViolations()).toEqual([]);
  }
  await openTab('Pipeline');
  await expect.poll(() => bench.panel.getByRole('tabpanel').innerText()).toContain('scoreboard');
  const policy = bench.panel.locator('meta[http-equiv="Content-Security-Policy"]');
  expect(await policy.getAttribute('content')).toMatch(/^default-src 'none';(?!.*unsafe)/);
});
