// Stands in for the VS Code executable when @vscode/test-electron has no desktop one to start: it runs the
// same extension and test module in the browser build.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runScript } from '../../../scripts/run-script';
import { launchBrowser } from '../../../scripts/vscode/browser';
import { remotePath, startServer } from '../../../scripts/vscode/server';
import { writeSettings } from '../../../scripts/vscode/vscode';

runScript(async () => {
  const args = process.argv.slice(2);
  const dataFolder = mkdtempSync(join(tmpdir(), 'hunch-host-'));
  writeSettings(dataFolder);
  const server = await startServer({ dataFolder, withHunch: false });
  const browser = await launchBrowser(join(dataFolder, 'browser'));
  const page = await browser.newPage();
  const log: string[] = [];
  await page.exposeFunction('codeAutomationLog', (_type: string, values: unknown[]) =>
    log.push(values.join(' ')),
  );
  const exited = new Promise<number>((resolve) => void page.exposeFunction('codeAutomationExit', resolve));
  const payload = ['extensionDevelopmentPath', 'extensionTestsPath'].map((key) => {
    const path = args.find((arg) => arg.startsWith(`--${key}=`))!.slice(key.length + 3);
    return [key, `vscode-remote://localhost:${server.port}${remotePath(path)}`];
  });
  const folder = args.find((arg) => !arg.startsWith('-'))!;
  await page.goto(`${server.address(folder)}&payload=${encodeURIComponent(JSON.stringify(payload))}`);
  process.exitCode = await exited;
  // VS Code's own chatter only helps when something failed.
  console.log(log.filter((line) => process.exitCode || line.startsWith('ok: ')).join('\n'));
  await browser.close();
  await server.stop();
  rmSync(dataFolder, { recursive: true, force: true, maxRetries: 3 });
});
