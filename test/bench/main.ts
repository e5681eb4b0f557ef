// npm run bench [-- speed scaling editor debugger]: prints the tables of docs/performance.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { runScript } from '../../scripts/run-script';
import { measureEditor } from './editor';
import { measureScaling } from './scaling';
import { measureSpeed } from './speed';
import { measureDebugger } from './time-travel';

const PARTS: Record<string, (scratch: string) => string[][] | Promise<string[][]>> = {
  speed: measureSpeed,
  scaling: measureScaling,
  editor: measureEditor,
  debugger: measureDebugger,
};

runScript(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
  const scratch = mkdtempSync(join(tmpdir(), 'hunch-bench-'));
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
  try {
    for (const name of names) {
      if (!PARTS[name]) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}`);
      const [head, ...rows] = await PARTS[name](scratch);
      console.log(
        `\n${[head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`,
      );
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
});
