import { expect } from 'vitest';
import { ECHO, LOOP } from '../dap/programs';
import { bench, press, region, test } from './window';

const files = { 'loop.s': LOOP, 'echo.s': ECHO, 'broken.s': '_start: adid t0, t0, 1\n' };

const toolbar = (name: string) => bench.page.locator('.debug-toolbar').getByRole('button', { name });
const filter = (hasText: string) =>
  bench.page.locator('.debug-breakpoints .monaco-list-row', { hasText }).getByRole('checkbox');
const counter = () => expect.poll(() => region('PHT').innerText());
const debugConsole = () => expect.poll(() => bench.page.locator('.repl').innerText());

/** The text of the line that the debugger has marked. */
function stoppedLine() {
  return expect.poll(() =>
    bench.page.evaluate(() => {
      const top = document.querySelector('.debug-top-stack-frame-line')?.parentElement?.style.top;
      const lines = [...document.querySelectorAll<HTMLElement>('.editor-instance .view-line')];
      return lines.find((line) => line.style.top === top)?.textContent?.replace(/\s+/g, ' ') ?? '';
    }),
  );
}

/** What is written beside a line; VS Code draws it with CSS. */
function noteOn(text: string) {
  return expect.poll(() =>
    bench
      .line(text)
      .evaluate((line) =>
        [...line.querySelectorAll('span')].map((span) => getComputedStyle(span, '::after').content).join(),
      ),
  );
}

async function stoppedOn(text: string, t0: number) {
  await bench.stopWith('t0', t0);
  await stoppedLine().toMatch(text);
}

test("F5 runs to a mispredict, a step back takes the panel's counter back, and hovers show the moment", async ({
  open,
}) => {
  await open({ files });
  await bench.openProgram('loop.s');
  await bench.openPanel();
  await bench.line('_start').click();
  await press('F5');
  await stoppedOn('_start', 0);
  await filter('Mispredicts').check();
  await toolbar('Continue').click();
  await stoppedOn('bnez', 9);
  await noteOn('bnez').toMatch(/✗.*predicts not taken: PHT\[4\]=00/);
  await toolbar('Next Mispredict').click();
  await stoppedOn('bnez', 8);
  await noteOn('bnez').toMatch(/✗.*predicts not taken: PHT\[4\]=01/);
  await counter().toMatch(/01\s+weakly not taken/);

  await toolbar('Step Over').click();
  await stoppedOn('loop:', 8);
  await noteOn('bnez').toMatch(/PHT\[4\] 01 → 10/);
  await counter().toMatch(/10\s+weakly taken/);

  await toolbar('Step Back').click();
  await stoppedOn('bnez', 8);
  await counter().toMatch(/01\s+weakly not taken/);

  await noteOn('bnez').toMatch(/✗.*predicts not taken: PHT\[4\]=01/);
  const branch = await bench.hover('bnez', 'bnez');
  await expect.poll(() => branch.innerText()).toMatch(/weakly not taken/);
  await press('Escape');
  const register = await bench.hover('addi t0', 't0');
  await expect.poll(() => register.innerText()).toMatch('8 (0x8)');
  // No command resets a filter.
  await filter('Mispredicts').uncheck();
});

test('F5 starts from the panel too, and keys go to a mispredict and to a cycle', async ({ open }) => {
  await open({ files });
  await bench.openProgram('loop.s');
  await bench.openPanel('Tables');
  await bench.page.locator('.editor-group-container.active .tab', { hasText: 'Predictor Panel' }).waitFor();
  await press('F5');
  await stoppedOn('_start', 0);
  await bench.line('_start').click();
  for (const t0 of [9, 8, 0]) {
    await press('F7');
    await stoppedOn('bnez', t0);
  }
  await noteOn('bnez').toMatch(/✗.*loop-exit/);
  await press('Control+K');
  await press('F4');
  const input = bench.page.locator('.quick-input-box input');
  await input.fill('5');
  await input.press('Enter');
  await stoppedOn('li a0, 0', 10);
  await toolbar('Stop').click();
  await bench.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
});

test('a file that does not assemble gives its error, and a program reads the debug console', async ({
  open,
}) => {
  await open({ files });
  await bench.openFile('broken.s');
  await bench.page.locator('.squiggly-error').waitFor();
  await bench.line('adid').click();
  await press('F5');
  const dialog = bench.page.locator('.monaco-dialog-box');
  await expect.poll(() => dialog.innerText()).toMatch(/broken\.s:1:9: error/);
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => bench.page.locator('.debug-toolbar').isVisible()).toBe(false);

  await bench.command('View: Show Explorer');
  await bench.openFile('echo.s');
  await bench.line('main:').click();
  await press('Control+F5');
  await debugConsole().toMatch('waits for input');
  await bench.page.locator('.repl-input-wrapper').click();
  for (const number of ['1200', '34']) {
    await bench.page.keyboard.type(number);
    await press('Enter');
  }
  await debugConsole().toMatch('1234');
});
