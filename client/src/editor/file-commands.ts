import { open, readdir } from 'node:fs/promises';
import { basename, dirname, extname, join, parse, relative } from 'node:path';
import { ConfigurationTarget, Uri, window, workspace } from 'vscode';
import { isRiscvElf } from '../../../server/src/analysis/session';
import { METHODS, type AnnotateParams } from '../../../server/src/lsp/protocol';
import type { Server } from './server';

/** Where builds usually land, from the C file's folder. */
const BUILD_FOLDERS = ['.', 'build', 'out', 'bin', '../build'];

/** Shows in a C file the results of the program that it was compiled to, which is asked for unless given. */
export async function annotateSource(server: Server, source?: Uri, program?: Uri): Promise<void> {
  const uri = source ?? window.activeTextEditor?.document.uri;
  if (uri?.scheme !== 'file') return void window.showInformationMessage('Open a saved C file first.');
  const programUri = program ?? (await pickProgram(uri));
  if (!programUri) return;
  server.notify(METHODS.annotate, {
    uri: uri.toString(),
    programUri: programUri.toString(),
  } satisfies AnnotateParams);
}

export function stopAnnotating(server: Server): void {
  const uri = window.activeTextEditor?.document.uri;
  if (uri) server.notify(METHODS.annotate, { uri: uri.toString() } satisfies AnnotateParams);
}

/** For when another extension has claimed the active file's suffix. */
export async function associateFiles(): Promise<void> {
  const suffix = extname(window.activeTextEditor?.document.fileName ?? '') || '.s';
  const files = workspace.getConfiguration('files');
  const inWorkspace = workspace.workspaceFolders !== undefined;
  const known = files.inspect<object>('associations')?.[inWorkspace ? 'workspaceValue' : 'globalValue'];
  const target = inWorkspace ? ConfigurationTarget.Workspace : ConfigurationTarget.Global;
  await files.update('associations', { ...known, [`*${suffix}`]: 'riscv' }, target);
}

async function pickProgram(source: Uri): Promise<Uri | undefined> {
  const folder = dirname(source.fsPath);
  const found = (await Promise.all(BUILD_FOLDERS.map((name) => programsIn(join(folder, name))))).flat();
  const isNamesake = (path: string): number => Number(parse(path).name === parse(source.fsPath).name);
  const items = [...new Set(found)]
    .sort((a, b) => isNamesake(b) - isNamesake(a))
    .map((path) => ({ label: basename(path), description: relative(folder, dirname(path)), path }));
  const title = `What was ${basename(source.fsPath)} compiled to, with -g?`;
  const picked = await window.showQuickPick([...items, { label: '$(folder-opened) Browse…', path: '' }], {
    title,
    placeHolder: 'A RISC-V ELF executable, or assembly with .loc lines',
  });
  if (picked?.path) return Uri.file(picked.path);
  return picked && (await window.showOpenDialog({ title, defaultUri: Uri.file(folder) }))?.[0];
}

async function programsIn(folder: string): Promise<string[]> {
  const programs: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const path = join(folder, entry.name);
    if (!entry.isFile() || /\.[coh]$/.test(path)) continue;
    if (/\.s$/i.test(path) || (await holdsRiscvElf(path).catch(() => false))) programs.push(path);
  }
  return programs;
}

async function holdsRiscvElf(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read().finally(() => file.close());
  return isRiscvElf(buffer);
}
