import { describe, expect, test } from 'vitest';
import type { CodeLens } from 'vscode-languageserver';
import { ENDLESS, EXIT, alternating, loop, serverFor } from './programs';

const [ERROR, WARNING, INFORMATION] = [1, 2, 3];

const server = serverFor();

test('a trap handler that does not advance mepc is named on its return', async () => {
  const document = server.client.open('_start: la t0, handler\ncsrw mtvec, t0\necall\nhandler: mret\n');
  expect(await document.diagnostics()).toMatchObject([
    {
      severity: ERROR,
      message: expect.stringContaining('without advancing mepc'),
      range: { start: document.at('mret') },
      relatedInformation: [{ location: { range: { start: document.at('ecall') } } }],
    },
  ]);
});

describe('mispredicts', () => {
  test('a costly branch gets a warning on its statement, with the cause first', async () => {
    const document = server.client.open(alternating());
    const [found] = await document.diagnostics();
    expect(found).toMatchObject({ source: 'hunch', code: 'mispredict', severity: WARNING });
    expect(found.range).toEqual({ start: document.at('beqz'), end: document.at('t1, even|') });
    expect(found.message).toMatch(/^Repeating pattern: mispredicted 25 of 50, 50 cycles lost/);
    expect(found.message).toContain('repeats every 2');
  });

  test('a loop exit is information, since it is more than warm-up', async () => {
    const diagnostics = await server.client.open(loop(37)).diagnostics();
    expect(diagnostics).toMatchObject([{ severity: INFORMATION, code: 'mispredict' }]);
    expect(diagnostics[0].message).toMatch(
      /^Loop exit: mispredicted 3 of 37, 6 cycles lost[^]*Warm-up accounts for 2/,
    );
  });

  test('the exit of a short loop that runs once is not called data-dependent', async () => {
    const [found] = await server.client
      .open(`# hunch: predictor=bimodal(init=2) btb=perfect\n${loop(3)}`)
      .diagnostics();
    expect(found.message).toMatch(/^Too few executions: mispredicted 1 of 3[^]*too seldom to show a pattern/);
  });

  test('warm-up alone gets a hint but no diagnostic', async () => {
    const document = server.client.open(`_start:\n  beqz zero, out\n  nop\nout:\n${EXIT}`);
    expect(await document.diagnostics()).toEqual([]);
    expect(await document.hints()).toEqual({ 1: '1/1 missed · 2 cycles' });
  });

  test("a jump's first redirect and main's one return are not worth a word", async () => {
    const document = server.client.open('.globl main\nmain:\n  j out\n  nop\nout:\n  ret\n');
    expect(await document.diagnostics()).toEqual([]);
    expect((await document.hints())[2]).toBe('0/1 missed');
  });

  test('many lost cycles are only information in a far longer run', async () => {
    const text = alternating().replace(
      EXIT,
      `  li t0, 9000\nwait:\n  addi t0, t0, -1\n  bgtz t0, wait\n${EXIT}`,
    );
    const diagnostics = await server.client.open(text).diagnostics();
    expect(diagnostics.map(({ severity }) => severity)).toEqual([INFORMATION, INFORMATION, INFORMATION]);
  });

  test('aliasing links to the other branch', async () => {
    const document = server.client.open(
      `# hunch: predictor=bimodal(entries=4,bits=1)\n_start: li s0, 100\nloop: bnez s0, work\nnop\nwork: nop\nnop\nbltz s0, loop\naddi s0, s0, -1\nbgtz s0, loop\n${EXIT}`,
    );
    const [found] = await document.diagnostics();
    expect(found.message).toMatch(/^Aliasing/);
    expect(found.relatedInformation?.[0].location).toMatchObject({
      uri: document.uri,
      range: { start: document.at('bltz') },
    });
  });

  test("a macro's branches add up on the line that uses it", async () => {
    const macro = '.macro twice\n.rept 2\nli t0, 10\n1: addi t0, t0, -1\nbnez t0, 1b\n.endr\n.endm\n';
    const document = server.client.open(`${macro}_start:\ntwice\n${EXIT}`);
    const diagnostics = await document.diagnostics();
    expect(diagnostics.map(({ range }) => range.start.line)).toEqual([8]);
    expect(diagnostics[0].message).toContain('mispredicted 6 of 20, 12 cycles lost');
  });

  test('heat rises with the share of the run', async () => {
    const { heat } = await server.client.open(alternating()).status(({ state }) => state === 'fresh');
    expect(heat).toEqual([
      { line: 4, level: 3 },
      { line: 8, level: 1 },
    ]);
  });
});

describe('problems', () => {
  test('all errors appear at once, each on its own word', async () => {
    const document = server.client.open('addd a0, a0, a0\nbeqz a0, nowhere\nli a9, 1\n');
    const diagnostics = await document.diagnostics();
    const starts = diagnostics.map(({ range }) => range.start).sort((a, b) => a.line - b.line);
    expect(starts).toEqual(['addd', 'nowhere', 'a9'].map((word) => document.at(word)));
    expect(diagnostics.every(({ severity, source }) => severity === ERROR && source === 'hunch')).toBe(true);
  });

  test('a fault is an error on its line', async () => {
    const document = server.client.open(`_start:\n  nop\n  lw a0, 0(zero)\n${EXIT}`);
    expect(await document.diagnostics()).toMatchObject([
      { severity: ERROR, code: 'fault', range: { start: { line: 2 } } },
    ]);
  });

  test('an endless loop ends at the budget, with what it saw', async () => {
    const document = server.client.open(ENDLESS.replace('1e12', '1000'));
    expect(await document.diagnostics()).toMatchObject([{ severity: WARNING, code: 'limit' }]);
    expect(await document.hints()).toEqual({ 4: '2/500 missed · 4 cycles' });
  });

  test.each([
    ['x86', '.intel_syntax noprefix\nmain:\n  push rbp\n  mov rbp, rsp\n  mov eax, 0\n  pop rbp\n  ret\n'],
    ['ARM', '_start:\n  mov x0, #1\n  ldr x1, =msg\n  stp x29, x30, [sp, #-16]!\n  bl main\n  svc #0\n'],
  ])('%s assembly is left in peace', async (_, text) => {
    const document = server.client.open(text);
    expect(await document.diagnostics()).toEqual([]);
    expect(await document.hover('mov')).toBeUndefined();
    expect(await document.ask('completion', 'mov|')).toBeNull();
  });

  test.each(['', '.data\ntable: .word 1\n', '.macro idle\nnop\n.endm\n'])(
    'a file with no code is not run, and loses its results: %j',
    async (text) => {
      const document = server.client.open(loop(37));
      await document.diagnostics();
      document.change(text);
      expect(await document.diagnostics()).toEqual([]);
      expect(await document.status(({ state }) => state === 'fresh')).toMatchObject({ run: 0 });
    },
  );

  test('closing a file takes its diagnostics away', async () => {
    const document = server.client.open(loop(37));
    await document.diagnostics();
    document.close();
    await server.client.published(document.uri, ({ diagnostics }) => diagnostics.length === 0);
    expect(await document.status()).toMatchObject({ state: 'none' });
  });
});

describe('as the user types', () => {
  test('a request straight after a change gets the new figures', async () => {
    const document = server.client.open(loop(37));
    expect(await document.hints()).toEqual({ 4: '3/37 missed · 6 cycles' });
    document.replace('37', '90');
    expect(await document.hints()).toEqual({ 4: '3/90 missed · 6 cycles' });
    expect((await document.diagnostics())[0].message).toContain('3 of 90');
  });

  test('results keep their place through errors, marked as out of date', async () => {
    const document = server.client.open(alternating());
    await document.diagnostics();
    document.replace('_start:', '# one\n# two\n_start:');
    document.replace('even:\n', 'even:\n  bogus\n');
    document.replace('beqz t1, even', 'beqz t1, eve');
    const misses = (await document.diagnostics(/bogus/)).filter(({ code }) => code === 'mispredict');
    expect(misses.map(({ range }) => range.start)).toEqual([document.at('beqz'), document.at('bnez')]);
    expect(misses[0].message).toContain('out of date');
    expect(await document.hints()).toEqual({
      6: '25/50 missed · 50 cycles (out of date)',
      11: '3/50 missed · 6 cycles (out of date)',
    });
    expect(await document.status()).toMatchObject({ state: 'errors', heat: [{ line: 6 }, { line: 11 }] });
  });

  test('a deleted branch takes its results with it', async () => {
    const document = server.client.open(alternating());
    await document.diagnostics();
    document.replace('  beqz t1, even\n', '  bogus\n');
    expect(Object.keys(await document.hints())).toEqual(['8']);
  });

  test('a mended error goes away while a long run is still going', async () => {
    const document = server.client.open(`${ENDLESS}bogus\n`);
    expect(await document.diagnostics()).toHaveLength(1);
    document.replace('bogus', '');
    expect(await document.diagnostics()).toEqual([]);
    expect(await document.status()).toMatchObject({ state: 'running' });
    document.close();
  });
});

test('each function that ran gets a lens with its own totals', async () => {
  const document = server.client.open(`_start:\n  jal leaf\n${EXIT}leaf:\n  nop\n  ret\nunused:\n  ret\n`);
  const lenses = await document.ask<CodeLens[]>('codeLens');
  expect(lenses.map(({ range, command }) => [range.start.line, command?.title.split(' · ')[0]])).toEqual([
    [0, '4 instructions'],
    [5, '2 instructions'],
  ]);
});
