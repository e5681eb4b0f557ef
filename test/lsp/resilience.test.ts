import { describe, expect, test } from 'vitest';
import type { ShowMessageParams } from 'vscode-languageserver';
import type { Totals } from '../../server/src/analysis/session';
import { METHODS } from '../../server/src/lsp/protocol';
import type { Reply, RunRequest } from '../../server/src/lsp/worker/messages';
import { WorkerHost } from '../../server/src/lsp/worker-host';
import { leaking } from '../support/programs';
import { TestClient } from './client';
import { ENDLESS, EXIT, loop, serverFor } from './programs';

describe('the server', () => {
  const server = serverFor();

  test("a thousand quick edits leave only the last one's results", async () => {
    const document = server.client.open(loop(3));
    for (let trips = 4; trips <= 1003; trips++) document.replace(`t0, ${trips - 1}`, `t0, ${trips}`);
    expect(await document.diagnostics()).toMatchObject([{ message: expect.stringContaining('3 of 1,003') }]);
    expect(await document.hints()).toEqual({ 4: '3/1,003 missed · 6 cycles' });
  });

  test('during an endless run it answers, runs other files, and gives way to the next edit', async () => {
    const endless = server.client.open(ENDLESS);
    await endless.status(({ progress }) => progress);
    expect(await endless.hover('addi')).toMatch(/Add immediate[^]*Still running/);
    expect(await endless.ask('completion', 'add|i')).not.toHaveLength(0);
    await endless.diagnostics(/still running; these results are partial/);
    await server.client.open(loop(37)).diagnostics(/3 of 37/);
    endless.change(loop(5));
    await endless.diagnostics(/3 of 5/);
  });

  test.each([
    ['a macro that uses itself', '.macro m\nm\nm\n.endm\nm\n'],
    ['a line of a megabyte', `li a0, ${'('.repeat(1 << 20)}\n`],
    ['a file that includes itself', '.include "self.s"\n'],
  ])('%s is an error, and every feature still answers', async (_, text) => {
    const document = server.client.open(text, 'self.s');
    expect((await document.diagnostics())[0].severity).toBe(1);
    const features = [
      'hover',
      'completion',
      'signatureHelp',
      'foldingRange',
      'documentSymbol',
      'semanticTokens/full',
      'codeAction',
    ];
    await Promise.all(features.map((feature) => document.ask(feature, text.slice(0, 7) + '|')));
    document.close();
    await server.client.published(document.uri, ({ diagnostics }) => diagnostics.length === 0);
  });

  test('it ends cleanly in the middle of a run', async () => {
    const client = await TestClient.start();
    await client.open(ENDLESS).status(({ progress }) => progress);
    expect(await client.stop()).toBe(0);
  });
});

describe('a custom predictor', () => {
  const server = serverFor({ initialize: () => ({ initializationOptions: { trusted: true } }) });

  test('that is slow shows what it has so far, in the text and to the panel', async () => {
    const wait = 'for (const end = Date.now() + 3; Date.now() < end; );';
    server.client.write('slow.js', `export default { predict() { ${wait} return false; }, update() {} }`);
    const document = server.client.open(`# hunch: predictor=custom(path=slow.js)\n${loop(1_000_000)}`);
    expect(await document.diagnostics(/partial/)).toMatchObject([
      { code: 'partial', severity: 3 },
      { code: 'mispredict', message: expect.stringContaining('[partial]') },
    ]);
    expect(Object.values(await document.hints())).toContainEqual(
      expect.stringMatching(/missed.*\(partial\)$/),
    );
    expect(await document.status()).toMatchObject({ state: 'running', partial: true });
    const query = { kind: 'overview' };
    const { totals } = await server.client.request<{ totals: Totals }>(METHODS.inspect, {
      uri: document.uri,
      query,
    });
    expect(totals.mispredicts).toBeGreaterThan(0);
    document.change(loop(5));
    expect(await document.diagnostics(/3 of 5/)).toMatchObject([
      { message: expect.not.stringContaining('partial') },
    ]);
  });

  test('that leaks is named, and the next edit runs', async () => {
    server.client.write('leak.js', leaking('kept.push(new Uint8Array(1e6))'));
    const options = '# hunch: predictor=custom(path=leak.js) max-predictor-memory=40';
    const document = server.client.open(`${options}\n${loop(5000)}`);
    await document.diagnostics(/leak\.js was stopped.*more than 40 MiB/);
    document.change(`${options}\n${loop(5)}`);
    const { inputPaths } = await document.status(({ state }) => state === 'fresh');
    expect(inputPaths).toContainEqual(expect.stringMatching(/leak\.js$/));
  });
});

describe('a worker that runs out of memory', () => {
  const server = serverFor({
    nodeFlags: ['--max-old-space-size=96'],
    initialize: () => ({ initializationOptions: { trusted: true } }),
  });

  test('is replaced, and the user is told', async () => {
    const { client } = server;
    const hoarder =
      'const all = []; export default class { predict() { for (;;) all.push(new Array(9999).fill(0.5)); } update() {} }';
    client.write('hoarder.js', hoarder);
    const document = client.open(`# hunch: predictor=custom(path=./hoarder.js)\n${loop(37)}`);
    await document.diagnostics(/ran out of memory/);
    expect((await client.latest<ShowMessageParams>('window/showMessage', () => true)).message).toMatch(
      /replaced/,
    );
    document.change(EXIT);
    expect(await document.diagnostics()).toEqual([]);
  });
});

describe('the worker host', () => {
  /** Does with each order what its path says. */
  const SCRIPT = `const { parentPort, workerData } = require('node:worker_threads');
    parentPort.on('message', ({ id, request }) => {
      if (!request) return;
      new Int32Array(workerData).set([id, id]);
      if (request.path === 'exit') process.exit(1);
      while (request.path === 'hang');
      new Int32Array(workerData)[0] = 0;
      parentPort.postMessage({ id, reply: { type: 'done' } });
    });`;
  const server = serverFor();

  function startHost(hangMs: number) {
    const told: string[] = [];
    const events = { log() {}, lost: (message: string) => told.push(message) };
    const host = new WorkerHost(server.client.write('worker.cjs', SCRIPT), events, {
      heapMiB: 64,
      hangMs,
      unwantedMs: 100,
    });
    const submit = (path: string, onReply: (reply: Reply) => void) =>
      host.submit({ type: 'run', request: { path } as RunRequest }, onReply);
    return {
      host,
      told,
      submit,
      first: (path: string) => new Promise<Reply>((resolve) => submit(path, resolve)),
    };
  }

  test.each([
    ['exit', /stopped unexpectedly/, Infinity],
    ['hang', /made no progress/, 2000],
  ])('fails only the order that made the worker %s', async (path, fate, hangMs) => {
    const { told, first } = startHost(hangMs);
    const [guilty, innocent] = await Promise.all([first(path), first('fine')]);
    expect(guilty).toMatchObject({ type: 'failed', problem: { message: expect.stringMatching(fate) } });
    expect(innocent).toEqual({ type: 'done' });
    expect(told).toEqual([expect.stringMatching(fate)]);
  });

  test('quietly cuts short what is stuck and no longer wanted', async () => {
    const { host, told, submit, first } = startHost(Infinity);
    host.cancel(submit('hang', () => {}));
    expect(await first('fine')).toEqual({ type: 'done' });
    expect(told).toEqual([]);
  });
});
