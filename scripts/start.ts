// Opens VS Code on examples/ with the extension loaded.
import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './root';
import { runScript } from './run-script';
import { findOnPath } from './vscode/programs';
import { startServer } from './vscode/server';

runScript(async () => {
  const examples = join(ROOT, 'examples');
  if (findOnPath('code')) {
    // Through a shell, which `code.cmd` needs on Windows.
    const quote = (text: string): string =>
      process.platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", `'\\''`)}'`;
    const args = [`--extensionDevelopmentPath=${ROOT}`, examples, join(examples, 'loop.s')];
    execSync(`code ${args.map(quote).join(' ')}`, { stdio: 'inherit' });
    return;
  }
  const server = await startServer({
    dataFolder: join(ROOT, '.cache', 'vscode'),
    withHunch: true,
    forPerson: true,
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void server.stop());
  console.log(
    `\nHunch is running in VS Code at\n\n  ${server.address(examples)}\n\nOpen loop.s there. Ctrl-C stops it.`,
  );
});
