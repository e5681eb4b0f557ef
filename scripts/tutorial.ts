import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './root';
import type { Workbench } from './vscode/workbench';

/** Does what docs/tutorial.md asks of its reader, and yields the name of each picture once it is on screen. */
export async function* followTutorial(bench: Workbench): AsyncGenerator<string> {
  const { page, panel } = bench;
  await bench.openProgram('loop.s');
  yield 'loop';

  const hover = await bench.hover('bnez t0', 'bnez');
  await hover.getByText('PHT').first().waitFor();
  yield 'hover';

  await page.mouse.move(0, 0);
  await hover.waitFor({ state: 'hidden' });
  await bench.line('_start:').click();
  await page.keyboard.press('F5');
  await bench.stopWith('t0', 0);
  for (const t0 of [36, 35]) {
    await page.keyboard.press('F7');
    await bench.stopWith('t0', t0);
  }
  yield 'debugger';

  await page.keyboard.press('Shift+F5');
  await page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  await bench.pressGlobal('Control+J');
  await bench.command('View: Close All Editors');
  await bench.command('View: Show Explorer');
  await bench.openProgram('alternating.s');
  await bench.pressGlobal('Control+B');
  await bench.openPanel();
  await panel.getByRole('button', { name: /^Use local/ }).waitFor();
  yield 'editor';

  await panel.getByRole('tab', { name: 'Pipeline' }).click();
  await panel.getByText('squashed', { exact: true }).first().waitFor();
  yield 'pipeline';

  await panel.getByRole('tab', { name: 'Tables' }).click();
  await bench.quickFixes('beqz s1', 'beqz');
  yield 'fix';

  await page.keyboard.press('Enter');
  await bench.line('even 2/50').waitFor();
  await panel.getByRole('region', { name: 'BHT', exact: true }).waitFor();
  yield 'cured';

  await panel.getByRole('tab', { name: 'Compare' }).click();
  await panel.getByRole('region', { name: 'Mispredicts by branch' }).waitFor();
  yield 'compare';
}

/** The programs in examples/, as a workspace's files. */
export function examples(): Record<string, Uint8Array> {
  const folder = join(ROOT, 'examples');
  const names = readdirSync(folder).filter((name) => name.endsWith('.s'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}
