import { execFileSync, execSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../root';
import { packExtension } from './vsix';

/** This npm package holds VS Code 1.100.3, the oldest that the extension supports. */
const CODE_SERVER = 'code-server@4.100.3';
const HOME = join(ROOT, '.cache', 'code-server');
const VSCODE = join(HOME, 'node_modules', 'code-server', 'lib', 'vscode');

export interface ServerOptions {
  /** Where it keeps its settings and extensions. */
  readonly dataFolder: string;
  /** Whether to install Hunch, from a fresh .vsix. */
  readonly withHunch: boolean;
  /** A person's server needs a token, trusts its folder, and has all of VS Code's own extensions. */
  readonly forPerson?: boolean;
}

export interface Server {
  readonly port: number;
  /** The address that opens this folder. */
  address(folder: string): string;
  stop(): Promise<void>;
}

/** Starts the browser build of VS Code on loopback, installing it first if need be. */
export async function startServer(options: ServerOptions): Promise<Server> {
  installServer();
  const { dataFolder, withHunch } = options;
  const extensions = join(dataFolder, 'extensions');
  const main = [
    join(VSCODE, 'out', 'server-main.js'),
    '--server-data-dir',
    dataFolder,
    '--extensions-dir',
    extensions,
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };
  mkdirSync(dataFolder, { recursive: true });
  if (withHunch) {
    const vsix = join(dataFolder, 'hunch.vsix');
    packExtension(vsix);
    rmSync(extensions, { recursive: true, force: true });
    execFileSync(process.execPath, [...main, '--install-extension', vsix], { env, stdio: 'pipe' });
  }
  const token = options.forPerson ? randomUUID() : undefined;
  const flags = [
    ...['--host', '127.0.0.1', '--port', '0', '--accept-server-license-terms', '--telemetry-level', 'off'],
    ...(token
      ? ['--connection-token', token, '--disable-workspace-trust']
      : ['--without-connection-token', '--builtin-extensions-dir', fewBuiltIns(dataFolder)]),
  ];
  // In a group of its own, so that stopping it also stops its extension hosts.
  const detached = process.platform !== 'win32';
  const child = spawn(process.execPath, [...main, ...flags], {
    env,
    detached,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const kill = (): void => {
    if (child.pid && child.exitCode === null && !child.signalCode) {
      process.kill(detached ? -child.pid : child.pid, 'SIGKILL');
    }
  };
  process.once('exit', kill);
  const port = await new Promise<number>((resolve, reject) => {
    let log = '';
    const read = (chunk: Buffer): void => {
      log = (log + chunk.toString()).slice(-4000);
      const listening = /listening on (\d+)/.exec(log);
      if (listening) resolve(Number(listening[1]));
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`VS Code's server did not start:\n${log}`)), reject);
  });
  return {
    port,
    address: (folder) =>
      `http://localhost:${port}/?${token ? `tkn=${token}&` : ''}folder=${encodeURIComponent(remotePath(folder))}`,
    async stop() {
      kill();
      process.off('exit', kill);
      await exited;
    },
  };
}

/** The others start whenever they get the time, and each that registers a provider cancels the editor's requests. */
function fewBuiltIns(dataFolder: string): string {
  const folder = join(dataFolder, 'built-in');
  for (const name of ['theme-defaults', 'theme-seti', 'cpp']) {
    cpSync(join(VSCODE, 'extensions', name), join(folder, name), { recursive: true });
  }
  return folder;
}

/** A path as it appears in a `vscode-remote:` URI. */
export function remotePath(path: string): string {
  return decodeURIComponent(pathToFileURL(path).pathname);
}

function installServer(): void {
  const stamp = join(HOME, CODE_SERVER);
  if (existsSync(stamp)) return;
  console.log(`Installing ${CODE_SERVER} into .cache/ ...`);
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{ "private": true }\n');
  // Its install scripts only fetch ripgrep and build the terminal, which Hunch does not need.
  const install = (cwd: string, what: string): void => {
    execSync(`npm install ${what} --prefix . --ignore-scripts --no-audit --no-fund --loglevel error`, {
      cwd,
      stdio: 'inherit',
    });
  };
  install(HOME, CODE_SERVER);
  install(VSCODE, '--omit=dev');
  install(join(VSCODE, 'extensions'), '--omit=dev');
  writeFileSync(stamp, '');
}
