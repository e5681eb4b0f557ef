import { afterAll, beforeAll, expect, test } from 'vitest';
import { Workbench } from '../../scripts/vscode/workbench';
import { ECHO, LOOP } from '../dap/programs';

let bench: Workbench;

const press = (key: string) => bench.page.keyboard.press(key);
const toolbar = (name: string) => bench.page.locator('.debug-toolbar').getByRole('button', { name });
const filter = (hasText: string) =>
  bench.page.locator('.debug-breakpoints .monaco-list-row', { hasText }).getByRole('checkbox');
const counter = () =>
  expect.poll(() => bench.panel.getByRole('region', { name: 'PHT', exact: true }).innerText());
const variables = () => expect.poll(() => bench.page.locator('.debug-variables').innerText());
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

async function stop() {
  await toolbar('Stop').click();
  await bench.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
}

beforeAll(async () => {
  bench = await Workbench.open({
    files: { 'loop.s': LOOP, 'echo.s': ECHO, 'broken.s': '_start: adid t0, t0, 1\n' },
  });
  await bench.openFile('loop.s');
  await bench.command('Hunch: Open Predictor Panel');
  // Until it has loaded, the panel may take the focus from a click in the editor.
  await bench.panel.getByRole('region', { name: 'PHT', exact: true }).waitFor();
});

afterAll(() => bench?.close());

test("F5 runs to a mispredict, and a step back takes the panel's counter back", async () => {
  await bench.line('_start').click();
  await press('F5');
  await stoppedLine().toMatch('_start');
  await filter('Mispredicts').check();
  await toolbar('Continue').click();
  await stoppedLine().toMatch('bnez');
  await noteOn('bnez').toMatch(/✗.*predicts not taken: PHT\[4\]=00/);
  await toolbar('Next Mispredict').click();
  await noteOn('bnez').toMatch(/✗.*predicts not taken: PHT\[4\]=01/);
  await counter().toMatch(/01\s+weakly not taken/);

  await toolbar('Step Over').click();
  await stoppedLine().toMatch('loop:');
  await noteOn('bnez').toMatch(/PHT\[4\] 01 → 10/);
  await counter().toMatch(/10\s+weakly taken/);

  await toolbar('Step Back').click();
  await stoppedLine().toMatch('bnez');
  await counter().toMatch(/01\s+weakly not taken/);
});

test('the hover shows the branch at this moment, and a register its value', async () => {
  await expect.poll(async () => (await bench.hover('bnez', 'bnez')).innerText()).toMatch(/weakly not taken/);
  await press('Escape');
  await expect.poll(async () => (await bench.hover('addi t0', 't0')).innerText()).toMatch('8 (0x8)');
});

test('keys go to a mispredict and to a cycle', async () => {
  await bench.line('_start').click();
  await press('F7');
  await noteOn('bnez').toMatch(/✗.*loop-exit/);
  // The note comes before VS Code itself has taken the stop, and the keys work only after that.
  await variables().toMatch(/t0\s*=\s*0 \(0x0\)/);
  await press('Control+K');
  await press('F4');
  const input = bench.page.locator('.quick-input-box input');
  await input.fill('5');
  await input.press('Enter');
  await stoppedLine().toMatch('li a0, 0');
  await stop();
});

test('F5 starts from the panel too', async () => {
  await filter('Mispredicts').uncheck();
  await bench.panel.getByRole('tab', { name: 'Tables' }).click();
  await press('F5');
  await stoppedLine().toMatch('_start');
  await stop();
});

test('a program reads what is typed in the debug console', async () => {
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

test('a file that does not assemble gives its error, and no debugger', async () => {
  await bench.openFile('broken.s');
  await bench.line('adid').click();
  await press('F5');
  await expect
    .poll(() => bench.page.locator('.monaco-dialog-box').innerText())
    .toMatch(/broken\.s:1:9: error/);
  await press('Escape');
  await expect.poll(() => bench.page.locator('.debug-toolbar').isVisible()).toBe(false);
});
