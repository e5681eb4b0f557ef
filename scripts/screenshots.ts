// Retakes the pictures in docs/images/, or only those named, from the examples in a real VS Code.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import UPNG from 'upng-js';
import { ROOT } from './root';
import { runScript } from './run-script';
import { Workbench } from './vscode/workbench';

const EXAMPLES = join(ROOT, 'examples');
const IMAGES = join(ROOT, 'docs', 'images');
const PALETTE = 256;
/** For scroll bars to fade and the last figures to be drawn. */
const SETTLE_MS = 1500;

const SETTINGS = {
  'workbench.activityBar.location': 'hidden',
  'breadcrumbs.enabled': false,
  'editor.fontSize': 13,
  'editor.lineHeight': 21,
  'editor.guides.indentation': false,
  'editor.occurrencesHighlight': 'off',
  'editor.lightbulb.enabled': 'off',
  'editor.scrollBeyondLastLine': false,
  'debug.internalConsoleOptions': 'neverOpen',
  'debug.openDebug': 'neverOpen',
  'debug.toolBarLocation': 'commandCenter',
};

interface Scene {
  readonly example: string;
  readonly size: { readonly width: number; readonly height: number };
  /** Sets the scene up, and returns the parts of the window that the picture must hold. */
  stage(bench: Workbench): Promise<Locator[]>;
}

const SCENES: Record<string, Scene> = {
  hover: {
    example: 'correlation.s',
    size: { width: 900, height: 900 },
    async stage(bench) {
      const hover = await bench.hover('second: bltz', 'bltz');
      await hover.getByText('PHT').first().waitFor();
      return [hover, bench.line('.text'), bench.page.locator('.line-numbers', { hasText: '25' })];
    },
  },
  editor: {
    example: 'alternating.s',
    size: { width: 1440, height: 920 },
    async stage(bench) {
      await openTab(bench, 'Tables');
      await bench.panel.getByRole('button', { name: /^Use local/ }).waitFor();
      await bench.line('_start:').click();
      await bench.page.keyboard.press('F8');
      await bench.page.locator('.marker-widget').waitFor();
      return [bench.page.locator('.part.editor'), bench.page.locator('.part.statusbar')];
    },
  },
  pipeline: {
    example: 'loop.s',
    size: { width: 1600, height: 870 },
    async stage(bench) {
      await openTab(bench, 'Pipeline');
      await bench.panel.getByRole('slider', { name: 'Moment in the run' }).fill('6');
      await bench.panel.getByRole('region', { name: 'In cycle 12', exact: true }).waitFor();
      return [bench.panel.locator('#root')];
    },
  },
  compare: {
    example: 'tournament.s',
    size: { width: 1600, height: 1010 },
    async stage(bench) {
      await openTab(bench, 'Compare');
      await bench.panel.getByRole('progressbar').waitFor({ state: 'detached' });
      await bench.panel.getByRole('region', { name: 'Mispredicts by branch' }).waitFor();
      return [bench.panel.locator('#root')];
    },
  },
  debugger: {
    example: 'loop.s',
    size: { width: 1500, height: 900 },
    async stage(bench) {
      await openTab(bench, 'Tables');
      await bench.line('_start:').click();
      // Makes room for the note beside the branch.
      for (let i = 0; i < 3; i++) await bench.command('Increase Editor Width');
      await bench.line('_start:').click();
      await bench.page.keyboard.press('F5');
      await bench.panel.getByText('debugging').waitFor();
      for (const state of ['strongly not taken', 'weakly not taken']) {
        await bench.panel.getByRole('button', { name: 'Next mispredict' }).click();
        await bench.panel.getByText(`its counter is ${state}`).waitFor();
      }
      return [bench.page.locator('.monaco-workbench')];
    },
  },
};

runScript(async () => {
  const wanted = process.argv.slice(2);
  const unknown = wanted.find((name) => !Object.hasOwn(SCENES, name));
  if (unknown) throw new Error(`There is no picture '${unknown}'. Choose ${Object.keys(SCENES).join(', ')}.`);
  const examples = readdirSync(EXAMPLES).filter((name) => name.endsWith('.s'));
  const files = Object.fromEntries(examples.map((name) => [name, readFileSync(join(EXAMPLES, name))]));
  const bench = await Workbench.open({ files, settings: SETTINGS, scale: 2 });
  try {
    for (const [name, scene] of Object.entries(SCENES)) {
      if (wanted.length === 0 || wanted.includes(name)) await take(bench, name, scene);
    }
  } finally {
    await bench.close();
  }
});

async function take(bench: Workbench, name: string, scene: Scene): Promise<void> {
  const { page } = bench;
  await page.setViewportSize(scene.size);
  await bench.command('View: Close All Editors');
  await bench.openFile(scene.example);
  await bench.command('View: Close Primary Side Bar');
  await page.locator('.squiggly-warning, .squiggly-info').first().waitFor();
  const parts = await scene.stage(bench);
  if (name !== 'hover') await page.mouse.move(0, 0);
  await page.waitForTimeout(SETTLE_MS);
  const picture = withPalette(await page.screenshot({ clip: await boxAround(parts) }));
  mkdirSync(IMAGES, { recursive: true });
  writeFileSync(join(IMAGES, `${name}.png`), picture);
  console.log(`docs/images/${name}.png: ${Math.round(picture.length / 1024)} KiB`);
}

async function openTab(bench: Workbench, name: string): Promise<void> {
  await bench.command('Hunch: Open Predictor Panel');
  await bench.panel.getByRole('tab', { name }).click();
}

async function boxAround(parts: Locator[]): Promise<Record<'x' | 'y' | 'width' | 'height', number>> {
  const boxes = (await Promise.all(parts.map((part) => part.boundingBox()))).filter((box) => box !== null);
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** A screen has few colours, so a palette takes a third of the bytes and looks the same. */
function withPalette(png: Uint8Array): Uint8Array {
  const image = UPNG.decode(new Uint8Array(png).buffer);
  return new Uint8Array(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, PALETTE));
}
