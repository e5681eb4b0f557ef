// Retakes the pictures in docs/images/, by following the tutorial in a real VS Code.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import UPNG from 'upng-js';
import { ROOT } from './root';
import { runScript } from './run-script';
import { examples, followTutorial } from './tutorial';
import { VsCode } from './vscode/vscode';

const PALETTE = 256;
/** For scroll bars to fade and the last figures to be drawn. */
const SETTLE_MS = 3000;

runScript(async () => {
  const vscode = await VsCode.start();
  try {
    const bench = await vscode.open({ files: examples() });
    for await (const name of followTutorial(bench)) {
      await bench.page.waitForTimeout(SETTLE_MS);
      const picture = withPalette(await bench.page.screenshot());
      writeFileSync(join(ROOT, 'docs', 'images', `${name}.png`), picture);
      console.log(`docs/images/${name}.png: ${Math.round(picture.length / 1024)} KiB`);
    }
  } finally {
    await vscode.stop();
  }
});

/** A screen has few colours, so a palette takes a third of the bytes and looks the same. */
function withPalette(png: Uint8Array): Uint8Array {
  const image = UPNG.decode(new Uint8Array(png).buffer);
  return new Uint8Array(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, PALETTE));
}
