import { expect, test } from 'vitest';
import { debugSource } from './debugging';
import { CALLS, LOOP, TRAPS } from './programs';

const INSTRUCTION = { granularity: 'instruction' };

test('steps in retrace exactly as steps back', async () => {
  const client = await debugSource(CALLS);
  const lines = [await client.here()];
  for (let i = 0; i < 10; i++) lines.push(await client.to('stepIn'));
  expect(lines).toEqual([
    '_start: li a0, 0x12345',
    'call outer',
    'outer: addi sp, sp, -16',
    'sw ra, 0(sp)',
    'jal inner',
    'inner: addi a0, a0, 1',
    'ret # inner',
    'lw ra, 0(sp)',
    'addi sp, sp, 16',
    'ret # outer',
    'li a0, 7',
  ]);
  for (const line of lines.reverse().slice(1)) expect(await client.to('stepBack')).toBe(line);
  expect(await client.move('stepBack')).toMatchObject({ reason: 'entry' });
});

test('a line of two instructions takes two instruction steps', async () => {
  const client = await debugSource(CALLS);
  expect(await client.to('next', INSTRUCTION)).toMatch(/0x12345/);
  expect(await client.number('a0')).toBe(0x12000);
  expect(await client.to('stepIn', INSTRUCTION)).toBe('call outer');
  await client.move('stepBack', INSTRUCTION);
  expect(client.moment.position).toBe(1);
  await client.step('instruction', 'backward');
  expect(client.moment.position).toBe(0);
});

test('Step Back undoes a step over as a whole; the other steps back go into and out of calls', async () => {
  const client = await debugSource(CALLS);
  await client.move('next');
  expect(await client.to('next')).toBe('li a0, 7');
  expect(await client.to('stepBack')).toBe('call outer');
  await client.move('next');
  expect(await client.step('in', 'backward')).toBe('ret # outer');
  await client.step('over', 'backward');
  await client.step('over', 'backward');
  expect(await client.step('over', 'backward')).toBe('jal inner');
  expect(await client.step('out', 'backward')).toBe('call outer');
  await client.move('stepIn');
  expect(await client.to('stepOut')).toBe('li a0, 7');
});

test('Step Back undoes a step over that returned', async () => {
  const client = await debugSource(CALLS);
  await client.breakOn('# inner');
  await client.move('continue');
  await client.breakOn();
  expect(await client.to('next')).toBe('lw ra, 0(sp)');
  expect(await client.to('stepBack')).toBe('ret # inner');
});

test('by instruction, a step over passes a call too, and Step Back undoes it as a whole', async () => {
  const client = await debugSource(CALLS);
  await client.breakOn('jal');
  await client.move('continue');
  expect(await client.to('next', INSTRUCTION)).toBe('lw ra, 0(sp)');
  expect(await client.to('stepBack', INSTRUCTION)).toBe('jal inner');
  await client.move('next');
  expect(await client.to('stepBack', INSTRUCTION)).toBe('ret # inner');
});

test('a step over stops at a breakpoint inside the call, in both directions', async () => {
  const client = await debugSource(CALLS);
  await client.move('next');
  await client.breakOn('inner:');
  expect(await client.move('next')).toMatchObject({ reason: 'breakpoint' });
  await client.move('stepOut');
  expect(await client.to('stepOut')).toBe('li a0, 7');
  expect(await client.step('over', 'backward')).toBe('inner: addi a0, a0, 1');
});

test('a step over a recursive call comes back to the same depth', async () => {
  const client = await debugSource(`
main:   li a0, 5
down:   addi sp, sp, -16
        sw ra, 0(sp)
        addi a0, a0, -1
        beqz a0, up
        jal down
up:     lw ra, 0(sp)
        addi sp, sp, 16
        ret`);
  await client.breakOn(['jal down', { hitCondition: '2' }]);
  await client.move('continue');
  const sp = await client.number('sp');
  expect(await client.to('next')).toBe('up: lw ra, 0(sp)');
  expect([await client.number('sp'), await client.number('a0')]).toEqual([sp, 0]);
});

test('a loop on one line takes one step for each trip', async () => {
  const client = await debugSource('li t0, 3\n1: addi t0, t0, -1; bnez t0, 1b\nnop\n');
  for (let i = 0; i < 3; i++) await client.move('next');
  expect(await client.number('t0')).toBe(1);
});

test('a supplied function is stepped over, and a step off the end exits', async () => {
  const client = await debugSource('main: mv s0, ra\nli a0, 65\ncall putchar\nmv ra, s0\nret\n', {
    dialect: 'gnu',
  });
  for (let i = 0; i < 2; i++) await client.move('stepIn');
  expect(await client.to('stepIn')).toBe('mv ra, s0');
  await client.move('next');
  expect(await client.to('next')).toBe('terminated');
  expect([client.printed.stdout, client.exitCode]).toEqual(['A', 65]);
});

test('the call stack can be read against the RAS', async () => {
  const client = await debugSource(CALLS);
  await client.breakOn('inner:');
  await client.move('continue');
  const [outer, inner] = [await client.number('RAS[0]'), await client.number('RAS[1]')];
  expect(await client.frames()).toMatchObject([
    { name: `inner (ra 0x${inner.toString(16)})`, line: client.lineOf('inner:') },
    { name: `outer (ra 0x${outer.toString(16)})`, line: client.lineOf('jal') },
    { name: '_start', line: client.lineOf('call') },
  ]);
  const { body } = await client.stackTraceRequest({ threadId: 1, startFrame: 1, levels: 1 });
  expect(body).toMatchObject({ totalFrames: 3, stackFrames: [{ line: client.lineOf('jal') }] });
});

test('a trap is a step and a frame of its own', async () => {
  const client = await debugSource(TRAPS);
  await client.breakOn('# trap');
  await client.move('continue');
  const { position } = client.moment;
  expect(await client.to('stepIn')).toBe('handler: csrr t1, mepc');
  expect(client.moment.position).toBe(position);
  expect(await client.frames()).toMatchObject([
    { name: 'handler (trap)' },
    { line: client.lineOf('# trap') },
  ]);
  expect(await client.to('stepBack')).toBe('ecall # trap');
  expect(await client.number('mcause')).toBe(0);
  await client.move('stepIn');
  await client.move('stepOut');
  expect(await client.frames()).toHaveLength(1);
});

test('branches and mispredicts can be stepped to in both directions', async () => {
  const client = await debugSource(LOOP);
  const visit = async (by: string, direction?: string) => {
    await client.step(by, direction);
    return client.moment.upcoming?.execution;
  };
  expect([await visit('mispredict'), await visit('mispredict'), await visit('mispredict')]).toEqual([
    1, 2, 10,
  ]);
  expect([await visit('branch', 'backward'), await visit('mispredict', 'backward')]).toEqual([9, 2]);
  expect([await visit('branch'), await visit('mispredict'), await visit('mispredict')]).toEqual([
    3,
    10,
    undefined,
  ]);
  expect(client.printed.console).toMatch('There is no later mispredict.');
  expect(await visit('mispredict', 'backward')).toBe(10);
});

test('a cycle step moves the pipeline, and the line only when something retires', async () => {
  const client = await debugSource(LOOP);
  const positions = [];
  for (let cycle = 1; cycle <= 13; cycle++) {
    await client.step('cycle');
    expect(client.moment.cycle).toBe(cycle);
    positions.push(client.moment.position);
  }
  // Four cycles of fill, five instructions, and two cycles lost to the first mispredict.
  expect(positions).toEqual([0, 0, 0, 0, 1, 2, 3, 4, 5, 5, 5, 6, 7]);
  for (const position of positions.reverse().slice(1)) {
    await client.step('cycle', 'backward');
    expect(client.moment.position).toBe(position);
  }
});

test('one can go to a cycle, an instruction count, or an execution of a branch', async () => {
  const client = await debugSource(LOOP.replace('t0, 10', 't0, 100000'));
  // After the two mispredicts, instruction n retires in cycle n + 4 + 4. The li takes two instructions.
  await client.move('hunch/goTo', { cycle: 250_008 });
  expect(client.moment).toMatchObject({ cycle: 250_008, position: 250_000 });
  await client.move('hunch/goTo', { cycle: 1008 });
  expect(client.moment).toMatchObject({ cycle: 1008, position: 1000, furthest: 250_000 });
  await client.move('hunch/goTo', { position: 5000 });
  expect(client.moment).toMatchObject({ cycle: 5008, position: 5000 });
  await client.move('hunch/goTo', { execution: 99_000, file: client.program, line: client.lineOf('bnez') });
  expect(await client.number('t0')).toBe(1000);
  await client.move('hunch/goTo', { execution: 1, pc: client.moment.pc });
  expect(await client.number('t0')).toBe(99_999);
  await client.move('hunch/goTo', { cycle: 1e9 });
  expect(client.moment).toMatchObject({ position: 300_006, cycle: 300_006 + 4 + 6 });
  expect(await client.to('stepBack')).toBe('ecall # exit');
});
