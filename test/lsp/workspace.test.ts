import { rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { CodeLens, SignatureHelp, WorkspaceEdit } from 'vscode-languageserver';
import type { Answers } from '../../server/src/analysis/views/query';
import { Navigator } from '../../server/src/analysis/timeline/navigator';
import { observe } from '../../server/src/analysis/views/moment';
import { prepare } from '../../server/src/analysis/run/prepare';
import { nodeFiles } from '../../server/src/host/files';
import { EXIT, alternating, loop, serverFor } from './programs';

const ALWAYS = 'export default class { predict() { return true; } update() { console.log("noise"); } }\n';
const CUSTOM = `# hunch: predictor=custom(path=./mine.js)\n${loop(37)}`;

/** As after one step that ends at `position`. */
function momentOf(path: string, position: number) {
  const { job } = prepare({ paths: [path], files: nodeFiles() });
  const navigator = new Navigator(job!, { breakpoints: () => [], log() {} });
  navigator.timeline.seek(position);
  return observe(navigator, position - 1, position);
}

describe('with a bare client', () => {
  const server = serverFor();

  test.each(['untitled:Untitled-1', 'file:///c%3A/My%20Files/caf%C3%A9.s', 'file:///C:/other.s'])(
    '%s works',
    async (uri) => {
      const document = server.client.open(loop(37), uri);
      expect((await document.diagnostics())[0].message).toContain('3 of 37');
      expect(await document.ask('definition', 't0, l|oop')).toMatchObject([{ uri }]);
    },
  );

  test.each<[string, (text: string) => string]>([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['no final newline', (text) => text.trimEnd()],
    ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['astral characters before the code', (text) => text.replaceAll('  ', '/* 😀 */ ')],
  ])('text with %s has its results and edits in the right places', async (_, saved) => {
    const text = `.globl _start\n${loop(37)}`;
    const document = server.client.open(saved(text));
    expect(await document.diagnostics(/3 of 37/)).toMatchObject([{ range: { start: document.at('bnez') } }]);
    expect(await document.hover('b|nez')).toContain('weakly taken');
    document.apply(await document.ask<WorkspaceEdit>('rename', '_s|tart:', { newName: 'main' }));
    expect(document.text).toBe(saved(text.replaceAll('_start', 'main')));
    const changes = { predictor: 'never' };
    document.apply(await server.client.request('hunch/setOptions', { uri: document.uri, changes }));
    await document.diagnostics(/36 of 37/);
  });

  test('symbols come flat, and parameters by name', async () => {
    const document = server.client.open(loop(37));
    expect(await document.ask('documentSymbol')).toMatchObject([
      { name: '_start', location: { uri: document.uri } },
      { name: 'loop' },
    ]);
    const { signatures } = await document.ask<SignatureHelp>('signatureHelp', 'addi t0, |');
    expect(signatures[0].parameters).toEqual([{ label: 'rd' }, { label: 'rs1' }, { label: 'imm' }]);
  });

  test('a hunch.json that is a link out of the workspace is not read', async () => {
    const target = server.client.write('elsewhere.json', '{ "predictor": "never" }');
    symlinkSync(target, server.client.write('linked/x', '').replace(/x$/, 'hunch.json'));
    await server.client.open(loop(37), 'linked/loop.s').diagnostics(/3 of 37/);
  });

  test('a hunch.json above the workspace is followed as it comes, goes wrong and goes', async () => {
    const document = server.client.open(loop(37), 'configured/deep/loop.s');
    await document.diagnostics(/3 of 37/);
    const path = server.client.write('configured/hunch.json', '{ "predictor": "never" }');
    await document.diagnostics(/36 of 37/);
    server.client.write('configured/hunch.json', '{\n"predicter": "never" }');
    const [summary] = await document.diagnostics(/in hunch.json: unknown key 'predicter'/);
    const { uri } = summary.relatedInformation![0].location;
    expect((await server.client.published(uri)).diagnostics).toMatchObject([
      { range: { start: { line: 1 } } },
    ]);
    rmSync(path);
    await server.client.published(uri, ({ diagnostics }) => diagnostics.length === 0);
  });

  test('an included file is followed on disk, then unsaved, and shows the results of its includer', async () => {
    const body = 'loop: addi t0, t0, -1\nbnez t0, loop\n';
    server.client.write('parts/body.inc', `li t0, 10\n${body}`);
    const main = server.client.open(`_start:\n.include "body.inc"\n${EXIT}`, 'parts/main.s');
    const instructions = (count: number) => main.status(({ totals }) => totals?.instructions === count);
    await instructions(24);
    server.client.write('parts/body.inc', `li t0, 100\n${body}`);
    await instructions(204);
    const part = server.client.open(`li t0, 20\n${body}`, 'parts/body.inc');
    await instructions(44);
    expect(await part.diagnostics(/3 of 20/)).toHaveLength(1);
    part.close();
    await instructions(204);
  });

  test('a custom predictor does not load, and the message says why', async () => {
    server.client.write('mine.js', ALWAYS);
    expect(await server.client.open(CUSTOM).diagnostics()).toMatchObject([
      { severity: 1, message: expect.stringMatching(/trust/) },
    ]);
  });

  test("includes stay inside the file's own folder until the workspace is trusted", async () => {
    server.client.write('outside.inc', 'secret\n');
    const document = server.client.open(`.include "../outside.inc"\n${EXIT}`, 'inner/main.s');
    expect(await document.diagnostics()).toMatchObject([
      { message: expect.stringMatching(/outside the workspace/) },
    ]);
    server.client.notify('hunch/trust', {});
    await document.diagnostics(/secret/);
  });

  test('the panel can ask about any open file, however many there are', async () => {
    const documents = [10, 20, 30, 40, 50].map((trips) => server.client.open(loop(trips)));
    const counts = [];
    for (const document of documents) {
      await document.diagnostics();
      const query = { kind: 'overview' };
      counts.push(
        (await server.client.request<Answers['overview']>('hunch/inspect', { uri: document.uri, query }))
          .totals.instructions,
      );
    }
    expect(counts).toEqual([24, 44, 64, 84, 104]);
  });

  test("hints, hover and status show the debugger's moment until it ends", async () => {
    const document = server.client.open(loop(37), 'debugged.s');
    await document.diagnostics();
    const path = server.client.write('debugged.s', loop(37));
    server.client.notify('hunch/moment', { moment: momentOf(path, 76) });
    expect(await document.hints()).toEqual({ 4: '3/37 missed · 6 cycles so far' });
    server.client.notify('hunch/moment', { moment: momentOf(path, 4) });
    // The debugger's own note takes the place of the upcoming branch's hint.
    expect(await document.hints()).toEqual({});
    expect(await document.hover('bnez')).toMatch(
      /About to run.*predicted not taken, will be taken[^]*01, weakly not taken/,
    );
    expect(await document.status()).toMatchObject({ atMoment: true, totals: { instructions: 4 } });
    server.client.notify('hunch/moment', {});
    expect(await document.hints()).toEqual({ 4: '3/37 missed · 6 cycles' });
  });

  test('a C file shows the results of assembly with .loc lines, wherever that was built', async () => {
    const source = 'int main(void) {\n  for (int i = 37; i; i--);\n  return 0;\n}\n';
    const assembly = `.file 1 "/elsewhere/c/count.c"\n.globl main\nmain:\n.loc 1 2\nli t0, 37\nj 1f\n1: addi t0, t0, -1\nbnez t0, 1b\n.loc 1 3\n${EXIT}`;
    server.client.write('c/count.c', source);
    server.client.write('c/count.s', assembly);
    const document = server.client.open(source, 'c/count.c', 'c');
    expect(await document.hover('for')).toBeUndefined();
    server.client.notify('hunch/annotate', { uri: document.uri, programUri: server.client.uri('c/count.s') });
    expect(await document.diagnostics(/3 of 37/)).toMatchObject([{ range: { start: document.at('for') } }]);
    expect(await document.hover('for')).toContain('weakly taken');
    expect(await document.ask<CodeLens[]>('codeLens')).toMatchObject([{ range: { start: { line: 0 } } }]);
    await server.client.request('hunch/setOptions', { uri: document.uri, changes: { predictor: 'never' } });
    await document.diagnostics(/36 of 37/);
    document.replace('int main', '// Counts.\nint main');
    expect(await document.hints()).toEqual({ 2: '36/37 missed · 72 cycles (out of date)' });
    server.client.notify('hunch/annotate', { uri: document.uri });
    await server.client.published(document.uri, ({ diagnostics }) => diagnostics.length === 0);
  });
});

describe('in a trusted workspace', () => {
  const server = serverFor({ initialize: () => ({ initializationOptions: { trusted: true } }) });

  test('a custom predictor runs, is followed, and cannot take the server down', async () => {
    server.client.write('mine.js', ALWAYS);
    const document = server.client.open(CUSTOM);
    await document.status(({ totals }) => totals?.directionMisses === 1);
    server.client.write('mine.js', ALWAYS.replace('return true', 'throw new Error("oops")'));
    await document.diagnostics(/mine\.js.*oops/);
    server.client.write('mine.js', ALWAYS.replace('true', 'false'));
    await document.status(({ totals }) => totals?.directionMisses === 36);
  });
});

describe('with several folders and their own settings', () => {
  const server = serverFor({
    initialize: (client) => ({
      workspaceFolders: ['one', 'two'].map((name) => ({ name, uri: client.uri(name) })),
      capabilities: { workspace: { configuration: true } },
    }),
    answer(_, params) {
      const isFirst = JSON.stringify(params).includes('/one/');
      return [
        isFirst
          ? { predictor: 'never' }
          : { diagnostics: { warningPercent: 50 }, editor: { inlayHints: false } },
      ];
    },
  });

  test('each file gets the settings of its folder', async () => {
    await server.client.open(loop(37), 'one/loop.s').diagnostics(/36 of 37/);
    const quiet = server.client.open(alternating(), 'two/alternating.s');
    await server.client.published(quiet.uri, ({ diagnostics }) => diagnostics[0]?.severity === 3);
    expect(await quiet.hints()).toEqual({});
  });

  test('an include may reach another folder, until that is removed', async () => {
    server.client.write('two/exit.inc', EXIT);
    const document = server.client.open('.include "../two/exit.inc"\n', 'one/main.s');
    expect(await document.diagnostics()).toEqual([]);
    const event = { added: [], removed: [{ name: 'two', uri: server.client.uri('two') }] };
    server.client.notify('workspace/didChangeWorkspaceFolders', { event });
    await document.diagnostics(/outside the workspace/);
  });
});

describe('with a client that offers everything and answers nothing', () => {
  const workspace = {
    configuration: true,
    workspaceFolders: true,
    didChangeConfiguration: { dynamicRegistration: true },
    inlayHint: { refreshSupport: true },
    codeLens: { refreshSupport: true },
  };
  const server = serverFor({ initialize: () => ({ capabilities: { workspace } }) });

  test('nothing waits, and pushed settings still apply', async () => {
    const document = server.client.open(loop(37));
    await document.diagnostics(/3 of 37/);
    server.client.notify('workspace/didChangeConfiguration', { settings: { hunch: { predictor: 'never' } } });
    await document.diagnostics(/36 of 37/);
    expect(server.client.heard.map(({ method }) => method)).toContain('workspace/inlayHint/refresh');
  });
});
