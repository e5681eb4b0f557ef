import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { examples, followTutorial } from '../../scripts/tutorial';
import { bench, test } from './window';

const spaced = (text: string) => text.replace(/\s+/g, ' ');

/** Each section that has a picture, with what it quotes from the screen. */
const STEPS = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8')
  .split(/^## /m)
  .flatMap((text) => {
    const picture = /images\/(\w+)\.png/.exec(text)?.[1];
    const quotes = [...text.matchAll(/`([^`]+)`/g)].map(([, quote]) => spaced(quote));
    return picture ? [{ picture, quotes, prose: text.replace(/`[^`]+`|\bF\d+\b/g, '') }] : [];
  });

async function screen() {
  const { page, panel } = bench;
  const workbench = await page.locator('.monaco-workbench').evaluate((root: HTMLElement) => {
    // VS Code draws the debugger's notes with CSS.
    const spans = [...root.querySelectorAll('.view-line span')];
    return [root.innerText, ...spans.map((span) => getComputedStyle(span, '::after').content)].join(' ');
  });
  const hasPanel = await page.locator('iframe.webview').isVisible();
  return spaced(`${workbench} ${hasPanel ? await panel.locator('body').innerText() : ''}`);
}

test('each step of the tutorial shows what it quotes, and it has no other figures', async ({ open }) => {
  expect(STEPS.flatMap(({ prose }) => prose.match(/.*\d.*/g) ?? [])).toEqual([]);
  await open({ files: examples() });
  const steps = [...STEPS];
  for await (const picture of followTutorial(bench)) {
    const step = steps.shift();
    expect(picture).toBe(step?.picture);
    for (const quote of step!.quotes) await expect.poll(screen).toContain(quote);
  }
  expect(steps).toEqual([]);
});
