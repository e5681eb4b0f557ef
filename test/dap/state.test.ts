import { expect, test } from 'vitest';
import { analyzeSource } from '../support/run';
import { debugSource } from './debugging';
import { ECHO, LOOP, STORES } from './programs';

test('before a branch the user sees its prediction, and after it what changed', async () => {
  const client = await debugSource(LOOP);
  await client.move('hunch/goTo', { execution: 2, file: client.program, line: client.lineOf('bnez') });
  expect(client.moment.upcoming).toMatchObject({
    predictedTaken: false,
    taken: true,
    verdict: 'mispredict',
    lostCycles: 2,
    cause: 'cold',
    direction: { reads: [{ table: 'PHT', index: 4, counter: { value: 1 } }] },
  });
  expect(client.moment.branches).toMatchObject([{ executed: 1, mispredicts: 1 }]);
  await client.move('next');
  expect(client.moment.changes).toMatchObject([
    { name: 'PHT[4]', before: '01, weakly not taken', after: '10, weakly taken', brief: '01 → 10' },
  ]);
  const predictor = await client.values('Predictor');
  expect(Object.entries(predictor)[0]).toEqual(['PHT[4]', '2 (10, weakly taken)']);
  expect(Object.keys(predictor).join()).toMatch(/^PHT\[4\],BTB\[\d+\],.*mispredicts.*,PHT,BTB,RAS$/);
  await client.move('stepBack');
  expect(await client.values('Predictor')).toMatchObject({
    'PHT[4]': '1 (01, weakly not taken)',
    mispredicts: '1',
  });
});

test('each change belongs to the branch that made it', async () => {
  const client = await debugSource('_start: jal f\nnop\nf: beqz zero, 1f\nnop\n1: ret');
  await client.move('next');
  const lines = Object.fromEntries(client.moment.changes.map(({ name, span }) => [name, span?.line]));
  expect(lines).toMatchObject({ 'PHT[2]': 3, 'BTB[0]': 1 });
});

test('the latest branch keeps the entry that it read, though the history has moved on', async () => {
  const client = await debugSource(LOOP, { predictor: 'gshare(entries=16, history=4)' });
  await client.move('hunch/goTo', { position: 8 });
  // The second execution read (4 xor 0001) = 5.
  expect(Object.entries(await client.values('Predictor'))[0]).toEqual(['PHT[5]', '1 (01, weakly not taken)']);
  expect(client.moment.changes).toContainEqual(
    expect.objectContaining({ name: 'GHR', before: '0001', after: '0011' }),
  );
  expect([await client.number('GHR'), await client.number('RetiredGHR')]).toEqual([3, 3]);
});

test("bi-mode's scope starts with the entries that it read, and its choice can be edited", async () => {
  const client = await debugSource(LOOP, { predictor: 'bi-mode(entries=16, history=4, choices=8)' });
  await client.move('hunch/goTo', { position: 8 });
  const predictor = await client.values('Predictor');
  expect(Object.entries(predictor).slice(0, 2)).toEqual([
    ['takenPHT[5]', '3 (11, strongly taken)'],
    ['choice[4]', '3 (11, strongly taken)'],
  ]);
  expect(Object.keys(predictor).join()).toContain('takenPHT,notTakenPHT,choice');
  await client.move('stepBack');
  expect(await client.number('takenPHT[5]')).toBe(2);
  const variablesReference = await client.reference('Predictor');
  await client.setVariableRequest({ variablesReference, name: 'choice[4]', value: '0' });
  expect(client.moment.upcoming?.predictedTaken).toBe(false);
  expect(Object.keys(await client.values('Predictor'))[0]).toBe('notTakenPHT[5]');
});

test.each(['textbook', 'simple-bpu', 'alpha21264', 'cva6'])(
  'at the exit the totals are those of analyze: %s',
  async (preset) => {
    const client = await debugSource(STORES, { preset });
    await client.filter('exit');
    for (let i = 0; i < 9; i++) await client.step('cycle');
    await client.move('continue');
    const report = analyzeSource(STORES, { preset });
    expect(report).toMatchObject(client.moment.totals);
    expect(client.moment.cycle).toBe(report.cycles);
    expect(await client.values('Statistics')).toMatchObject({ cycles: String(report.cycles) });
  },
);

test('tables come in pages, or in ranges for a client that does not page', async () => {
  const client = await debugSource(LOOP, { predictor: 'bimodal(entries=65536)' });
  await client.move('hunch/goTo', { position: 20 });
  const variablesReference = await client.reference('Predictor', 'PHT');
  const { body } = await client.variablesRequest({
    variablesReference,
    filter: 'indexed',
    start: 16388,
    count: 2,
  });
  expect(body.variables).toMatchObject([
    { name: '[16388]', value: '3 (11, strongly taken)' },
    { name: '[16389]' },
  ]);
  expect(Object.keys(await client.values('Predictor', 'PHT'))).toHaveLength(16);
  expect(Object.keys(await client.values('Predictor', 'PHT', 'in use'))).toEqual(['PHT[16388]']);
});

test('the pipeline shows the wrong path behind a mispredict', async () => {
  const client = await debugSource(LOOP);
  await client.move('hunch/goTo', { cycle: 7 });
  expect(await client.values('Pipeline')).toEqual({
    cycle: '7',
    IF: 'addi a7, zero, 93 (wrong path)',
    ID: 'addi s1, a0, 0 (wrong path)',
    EX: 'bne t0, zero, loop (mispredicted)',
    MEM: 'addi t0, t0, -1',
    WB: 'add a0, a0, t0',
  });
});

test("CVA6's pipeline shows its scoreboard", async () => {
  const client = await debugSource(LOOP, { preset: 'cva6' });
  await client.move('hunch/goTo', { position: 3 });
  expect((await client.values('Pipeline')).scoreboard).toMatch(/addi t0, t0, -1/);
});

test('registers read as signed, hex and float, and can be set in each form', async () => {
  const client = await debugSource(LOOP);
  const set = async (variablesReference: number, name: string, value: string) =>
    (await client.setVariableRequest({ variablesReference, name, value })).body.value;
  const registers = await client.reference('Registers');
  expect(await set(registers, 't1', '0xffffffff')).toBe('-1 (0xffffffff)');
  expect(await set(registers, 't2', '7 (0xffffffff)')).toBe('7 (0x7)');
  await expect(set(registers, 't2', '1 << 32')).rejects.toThrow('does not fit');
  await expect(set(registers, 'zero', '1')).rejects.toThrow('cannot be changed');
  expect(await set(await client.reference('Registers', 'Floating point', 'fa0'), 'single', '0.1')).toBe(
    '0.1',
  );
  expect(await client.values('Registers', 'Floating point', 'fa0')).toMatchObject({
    bits: '0xffffffff3dcccccd',
  });
  expect(await set(await client.reference('CSRs'), 'mscratch', '255')).toBe('0xff (255)');
  const { body } = await client.variablesRequest({ variablesReference: registers, format: { hex: true } });
  expect(body.variables).toContainEqual(expect.objectContaining({ name: 't1', value: '0xffffffff (-1)' }));
  await set(registers, 'pc', 'loop');
  expect(await client.here()).toMatch(/^loop:/);
});

test('an edit in the past drops the old future, and stays in the history', async () => {
  const client = await debugSource(LOOP);
  await client.breakOn('mv');
  await client.move('continue');
  await client.move('hunch/goTo', { position: 2 });
  await client.send('setExpression', { expression: 't0', value: '4' });
  expect(client.moment).toMatchObject({ furthest: 2, revision: 1 });
  for (const command of ['continue', 'reverseContinue', 'continue']) await client.move(command);
  expect([await client.number('a0'), client.moment.position]).toEqual([10, 14]);
});

test('after an edit the new future prints its own output', async () => {
  const client = await debugSource(ECHO, {}, { 'main.in': '1\n2\n' });
  await client.breakOn('# exit');
  await client.move('continue');
  await client.move('reverseContinue');
  await client.show('s0 = 50', 'repl');
  await client.move('continue');
  expect(client.printed.stdout).toBe('135153');
  expect(client.printed.console).toMatch('will print again');
});

test('an edited counter changes the prediction', async () => {
  const client = await debugSource(LOOP);
  await client.step('branch');
  const variablesReference = await client.reference('Predictor');
  await expect(client.setVariableRequest({ variablesReference, name: 'PHT[4]', value: '4' })).rejects.toThrow(
    '0 to 3',
  );
  await client.setVariableRequest({ variablesReference, name: 'PHT[4]', value: '0b11' });
  expect(client.moment.upcoming?.predictedTaken).toBe(true);
  await client.step('mispredict');
  expect(client.moment.upcoming?.execution).toBe(10);
});

test('expressions reach registers, symbols, memory and tables', async () => {
  const client = await debugSource(STORES);
  await client.move('next');
  await client.move('next');
  const results = {
    t0: '3 (0x3)',
    '$x5 + T0 * 2': '9 (0x9)',
    '-7 / 2 + (1 << 4) % 5': '-2 (0xfffffffe)',
    's0 - other': '4 (0x4)',
    '*other == 0xffffffff': '1 (0x1)',
    '-4(s0) >>> 28': '15 (0xf)',
    'array[2] + s0[1] + [array + 4]': '60 (0x3c)',
    '$half[half]': '-32767 (0x8001)',
    'uhalf[half]': '32769 (0x8001)',
    'string[name]': '"Hi"',
    "byte[name] == 'H'": '1 (0x1)',
    'double[pi] * 4': '13.0',
    '1.5e+1 + 2. + 1e-1': '17.1',
    '0 && *0': '0 (0x0)',
    'pht[t0]': '0 (00, strongly not taken)',
    instret: '3 (0x3)',
    pc: '0x1000c <loop>',
  };
  for (const [expression, result] of Object.entries(results)) {
    expect(await client.show(expression), expression).toBe(result);
  }
  const errors = {
    '1 / 0': 'division by zero',
    'PHT[1024]': '0 to 1023',
    '(1': "')' is missing",
    bnez: 'unknown name',
    't0 = 1': "'='",
  };
  for (const [expression, message] of Object.entries(errors)) {
    await expect(client.show(expression)).rejects.toThrow(message);
  }
  const { body } = await client.completionsRequest({ text: '1 + arr', column: 8 });
  expect(body.targets).toMatchObject([{ label: 'array' }]);
});

test('on RV64 an expression keeps all 64 bits', async () => {
  const client = await debugSource('li t0, 0x7fffffffffffffff\nnop\n', { march: 'rv64i' });
  await client.move('next');
  expect(await client.show('t0 - 1')).toBe('9223372036854775806 (0x7ffffffffffffffe)');
  expect(await client.show('t0 + 1')).toBe('-9223372036854775808 (0x8000000000000000)');
});

test('memory can be read and written, by label and by address, and steps back', async () => {
  const client = await debugSource(STORES);
  const { memoryReference } = (await client.evaluateRequest({ expression: 'array' })).body;
  const read = async (args: object) => (await client.send('readMemory', { memoryReference, ...args })).body;
  expect(await client.values('Data', 'array')).toEqual({
    '[0]': '10 (0xa)',
    '[1]': '20 (0x14)',
    '[2]': '30 (0x1e)',
  });
  await client.move('next');
  await client.send('writeMemory', { memoryReference, offset: 4, data: btoa('\x01\x02') });
  await client.setVariableRequest({
    variablesReference: await client.reference('Data', 'array'),
    name: '[0]',
    value: '9',
  });
  expect(atob((await read({ count: 6 })).data)).toBe('\x09\0\0\0\x01\x02');
  await client.move('stepBack');
  expect(await client.number('array[1]')).toBe(20);
  expect(await read({ memoryReference: '0x10', count: 32 })).toEqual({
    address: '0x10',
    data: '',
    unreadableBytes: 32,
  });
  await expect(client.send('writeMemory', { memoryReference: '0', data: 'AA==' })).rejects.toThrow(/0x0/);
});

test.each(['rv32i', 'rv64ic'])(
  'disassembly gives exactly the rows asked for, rising, on %s',
  async (march) => {
    const client = await debugSource(LOOP, { march });
    await client.step('branch');
    const memoryReference = client.moment.pc;
    const { body } = await client.disassembleRequest({
      memoryReference,
      instructionOffset: -200,
      instructionCount: 400,
    });
    const rows = body!.instructions;
    expect(rows).toHaveLength(400);
    expect(rows.every((row, i) => i === 0 || BigInt(row.address) > BigInt(rows[i - 1].address))).toBe(true);
    expect(rows[210].instruction).toBe(march === 'rv32i' ? '.word 0x00000000' : '.half 0x0000');
    expect(rows[0].presentationHint).toBe('invalid');
    expect(rows.slice(198, 201)).toMatchObject([
      { symbol: 'loop', line: client.lineOf('loop:') },
      { instruction: expect.stringMatching(/addi t0.*-1/) },
      { address: memoryReference, instruction: 'bne t0, zero, loop', location: { path: client.program } },
    ]);
  },
);

test("the panel's queries are answered for the present, and leave it alone", async () => {
  const client = await debugSource(LOOP);
  await client.move('hunch/goTo', { cycle: 10 });
  const ask = async (query: object) => (await client.send('hunch/inspect', query)).body;
  expect(await ask({ kind: 'overview' })).toMatchObject({ position: 5, totals: { mispredicts: 1 } });
  expect(await ask({ kind: 'overview', at: 30 })).toMatchObject({ totals: { mispredicts: 2 } });
  await client.step('cycle');
  expect(client.moment).toMatchObject({ cycle: 11, position: 5 });
});
