import { describe, expect, test } from 'vitest';
import type { CodeAction, WorkspaceEdit } from 'vscode-languageserver';
import type { OptionChanges } from '../../server/src/lsp/protocol';
import type { TestDocument } from './client';
import { ENDLESS, EXIT, alternating, loop, serverFor } from './programs';

const server = serverFor();

const actionsAt = (document: TestDocument, where: string) =>
  document.ask<CodeAction[]>('codeAction', where, { context: { diagnostics: [] } });

describe('code actions', () => {
  test('the gain that one promises is what applying it gives', async () => {
    const document = server.client.open(alternating(1000));
    const [action] = await actionsAt(document, 'beqz');
    const [, spec, after] = /^Use (.*): 500 misses become (\d+)$/.exec(action.title)!;
    expect(action).toMatchObject({ kind: 'quickfix', diagnostics: [{ code: 'mispredict' }] });
    document.apply(action.edit);
    expect(document.text).toBe(`# hunch: predictor=${spec}\n${alternating(1000)}`);
    expect((await document.hints())[5]).toMatch(`${after}/1,000 missed`);
  });

  test.each([
    ['a mnemonic', 'addii t0, t0, -1', 'addii'],
    ['a label', 'addi t0, t0, -1\n  bnez t0, lopo', 'lopo'],
    ['a Unicode minus', 'addi t0, t0, −1', '−'],
    ['a full-width comma', 'addi t0， t0, -1', '，'],
  ])('%s is mended, or was no trouble', async (_, written, where) => {
    const original = written.includes('bnez') ? 'addi t0, t0, -1\n  bnez t0, loop' : 'addi t0, t0, -1';
    const document = server.client.open(loop(37).replace(original, written));
    const isRefused = (await document.diagnostics()).some(({ severity }) => severity === 1);
    if (isRefused) document.apply((await actionsAt(document, where))[0].edit);
    expect(await document.diagnostics()).toMatchObject([{ message: expect.stringContaining('3 of 37') }]);
  });

  test('a program that waits for input is offered a file, and runs once that has some', async () => {
    const document = server.client.open('li a7, 5\necall\nli a7, 93\necall\n', 'reader.s');
    expect(await document.diagnostics()).toMatchObject([
      { code: 'input', message: expect.stringContaining('write its input in reader.in') },
    ]);
    const [action] = await actionsAt(document, 'ecall');
    expect(action.edit?.documentChanges).toMatchObject([
      { kind: 'create', uri: server.client.uri('reader.in') },
    ]);
    server.client.write('reader.in', '42\n');
    await document.status(({ totals }) => totals?.stop.exitCode === 42);
    expect(await document.diagnostics()).toEqual([]);
  });

  test('a run that met its budget is offered ten times as much', async () => {
    const document = server.client.open(ENDLESS.replace('1e12', '1000'));
    document.apply((await actionsAt(document, 'addi'))[0].edit);
    expect(document.text).toMatch(/^# hunch: max-instructions=10000\n/);
  });
});

describe('hunch/setOptions', () => {
  test.each<[string, OptionChanges, string]>([
    ['', { predictor: 'gshare(history=8)' }, '# hunch: predictor=gshare(history=8)\n'],
    ['# hunch: predictor=never  # why\n', { predictor: 'btfn' }, '# hunch: predictor=btfn  # why\n'],
    ['# hunch: a0=5\n', { maxInstructions: '9' }, '# hunch: a0=5 max-instructions=9\n'],
    ['# hunch: ras=none btb=none\n', { ras: null, preset: 'cva6' }, '# hunch: btb=none preset=cva6\n'],
    ['# hunch: ras=none\n# hunch: btb=none\n', { ras: null }, '# hunch: btb=none\n'],
    [
      '# hunch: ras=none\n# hunch: RAS=ras\n',
      { ras: 'ras(depth=2)' },
      '# hunch: ras=ras(depth=2)\n# hunch: ras=ras(depth=2)\n',
    ],
    ['nop\r\n', { stdin: 'my input.txt' }, '# hunch: stdin="my input.txt"\r\nnop\r\n'],
    ['', { ras: null }, ''],
  ])('%j with %j', async (before, changes, after) => {
    const document = server.client.open(before + EXIT);
    document.apply(
      await server.client.request<WorkspaceEdit>('hunch/setOptions', { uri: document.uri, changes }),
    );
    expect(document.text).toBe(after + EXIT);
  });
});
