import { expect, test } from 'vitest';
import { debugSource, type Debugging } from './debugging';
import { CALLS, ECHO, ENDLESS, LOOP, STORES, TRAPS } from './programs';

/** An expression's value at each stop on the way to the exit. Going back must give the same stops. */
async function stopsBothWays(client: Debugging, expression: string, reason: string, filters: object[] = []) {
  await client.send('setExceptionBreakpoints', { filters: ['exit'], filterOptions: filters });
  const collect = async (command: string) => {
    const values: number[] = [];
    while ((await client.move(command)).reason === reason) values.push(await client.number(expression));
    return values;
  };
  const forward = await collect('continue');
  expect((await collect('reverseContinue')).reverse()).toEqual(forward);
  return forward;
}

async function watch(client: Debugging, info: object, rest: object = {}) {
  const { dataId } = (await client.send('dataBreakpointInfo', info)).body;
  const { body } = await client.setDataBreakpointsRequest({ breakpoints: [{ dataId, ...rest }] });
  expect(body.breakpoints).toMatchObject([{ verified: true }]);
}

test.each([
  [{}, [10, 9, 8, 7, 6, 5, 4, 3, 2, 1]],
  [{ condition: 't0 % 4 == 0' }, [8, 4]],
  [{ hitCondition: '3' }, [8]],
  [{ hitCondition: '>= 9' }, [2, 1]],
  [{ hitCondition: '%5' }, [6, 1]],
  [{ condition: 't0 & 1', hitCondition: '2' }, [7]],
])('a line breakpoint with %j holds in both directions', async (conditions, expected) => {
  const client = await debugSource(LOOP);
  await client.breakOn(['loop:', conditions]);
  expect(await stopsBothWays(client, 't0', 'breakpoint')).toEqual(expected);
});

test('conditions and hit counts hold across a long run, counted from its start', async () => {
  const client = await debugSource(LOOP.replace('t0, 10', 't0, 60000'));
  await client.move('hunch/goTo', { position: 50_000 });
  await client.breakOn(['loop:', { hitCondition: '%25000' }], ['bnez', { condition: 't0 == 1234' }]);
  expect(await stopsBothWays(client, 't0', 'breakpoint')).toEqual([35_001, 10_001, 1234]);
});

test('a breakpoint moves to the next line with code, and says why it cannot be set', async () => {
  const client = await debugSource(`${LOOP}# the end`);
  const set = await client.breakOn(
    '.text',
    '# the end',
    ['mv', { condition: 't9 > 1' }],
    ['add', { condition: 't0 = 1' }],
    ['bnez', { hitCondition: 'often' }],
  );
  expect(set).toMatchObject([
    { verified: true, line: client.lineOf('_start') },
    { verified: false, message: expect.stringMatching(/no code/) },
    { verified: false, message: expect.stringMatching(/unknown name 't9'/) },
    { verified: false, message: expect.stringMatching(/write '=='/) },
    { verified: false, message: expect.stringMatching(/hit count/) },
  ]);
  expect(await client.to('continue')).toBe('terminated');
});

test('a breakpoint in an included file stops there, and names itself', async () => {
  const client = await debugSource('nop\n.include "more.s"\n', {}, { 'more.s': '\nli t0, 1\nli t0, 2\n' });
  const source = { path: client.program.replace('main.s', 'more.s') };
  const [{ id }] = (await client.setBreakpointsRequest({ source, breakpoints: [{ line: 3 }] })).body
    .breakpoints;
  expect(await client.move('continue')).toMatchObject({ hitBreakpointIds: [id] });
  expect((await client.frames())[0]).toMatchObject({ line: 3, source });
});

test('a breakpoint set while the program runs takes effect', async () => {
  const client = await debugSource(ENDLESS);
  const stopped = client.move('continue');
  await client.threadsRequest();
  await client.breakOn('j ');
  expect(await stopped).toMatchObject({ reason: 'breakpoint' });
});

test('a log point prints in the order of travel, and never stops', async () => {
  const client = await debugSource(LOOP);
  await client.breakOn(['bnez', { logMessage: 't0={t0} {*0}', condition: 't0 < 3' }], 'mv');
  await client.move('continue');
  await client.move('reverseContinue');
  const lines = [2, 1, 0, 0, 1, 2].map((t0) => `t0=${t0} <there is no memory at 0x0>\n`);
  expect(client.printed.console).toBe(lines.join(''));
});

test('label and instruction breakpoints hold in both directions', async () => {
  const client = await debugSource(CALLS);
  const { body } = await client.setFunctionBreakpointsRequest({
    breakpoints: [{ name: 'inner' }, { name: 'iner' }],
  });
  expect(body.breakpoints).toMatchObject([
    { verified: true, line: client.lineOf('inner:') },
    { verified: false, message: expect.stringMatching(/did you mean 'inner'/) },
  ]);
  expect(await stopsBothWays(client, 'pc - inner', 'function breakpoint')).toEqual([0]);
  await client.setFunctionBreakpointsRequest({ breakpoints: [] });
  const [{ instructionPointerReference: instructionReference }] = await client.frames();
  await client.send('setInstructionBreakpoints', { breakpoints: [{ instructionReference, offset: 4 }] });
  expect(await stopsBothWays(client, 'a0', 'instruction breakpoint')).toEqual([0x12000]);
});

test.each([
  [{ name: 'cell' }, {}, 'word[cell] * 10 + t1', [30, 23, 12]],
  [{ name: 'cell' }, { accessType: 'read' }, 't1', [3, 2, 1]],
  [{ name: 'byte[cell + 3]' }, { accessType: 'readWrite' }, 't0', [3, 3, 2, 2, 1, 1]],
  [{ name: 'other + 2', asAddress: true, bytes: 4 }, { condition: 't0 == 2' }, '*other', [3, 2]],
  [{ name: 'array' }, {}, 't0', []],
  [{ name: 't1' }, { hitCondition: '>1' }, 't1', [2, 1]],
])('a watchpoint on %j with %j stops just after the access', async (info, rest, expression, expected) => {
  const client = await debugSource(STORES);
  await watch(client, info, rest);
  expect(await stopsBothWays(client, expression, 'data breakpoint')).toEqual(expected);
});

test('a watchpoint sees what an environment call writes', async () => {
  const client = await debugSource(ECHO, {}, { 'main.in': '5\n6\n' });
  await watch(client, { variablesReference: await client.reference('Registers'), name: 'a0' });
  expect(await stopsBothWays(client, 'a0', 'data breakpoint')).toEqual([5, 5, 6, 11]);
});

test('a watchpoint on a counter stops when it changes', async () => {
  const client = await debugSource(LOOP);
  await watch(client, { name: 'PHT[4]' });
  expect(await stopsBothWays(client, 'PHT[4]', 'data breakpoint')).toEqual([1, 2, 3, 2]);
  expect((await client.dataBreakpointInfoRequest({ name: 'pc' })).body.dataId).toBeNull();
});

test.each([
  [undefined, [9, 8, 0]],
  ['cold', [9, 8]],
  ['cause == "loop-exit"', [0]],
  ['cause != cold', [0]],
  ['aliasing, loop-exit', [0]],
  ['cold && t0 < 9', [8]],
  ['!taken', [0]],
])('the mispredict filter with the condition %s stops before each', async (condition, expected) => {
  const client = await debugSource(LOOP);
  expect(await stopsBothWays(client, 't0', 'exception', [{ filterId: 'mispredict', condition }])).toEqual(
    expected,
  );
});

test('a stop on a mispredict says what is predicted, and a wrong cause is refused', async () => {
  const client = await debugSource(LOOP);
  await client.setExceptionBreakpointsRequest({ filters: ['mispredict'] });
  expect(await client.to('continue')).toBe('bnez t0, loop');
  expect((await client.exceptionInfoRequest({ threadId: 1 })).body).toMatchObject({
    exceptionId: 'mispredict',
    description: expect.stringMatching(/not taken.*PHT\[4\].*strongly not taken/),
  });
  expect(await client.filter('mispredict', 'cause == alias')).toMatchObject({ verified: false });
});

test.each([
  [undefined, [0, 11]],
  ['cause == 2', [11]],
])('the trap filter with the condition %s stops before each trap', async (condition, expected) => {
  const client = await debugSource(TRAPS);
  expect(await stopsBothWays(client, 'mcause', 'exception', [{ filterId: 'trap', condition }])).toEqual(
    expected,
  );
});

test('a breakpoint on a handler, or on a line that faults, stops before it', async () => {
  const client = await debugSource(TRAPS.replace('li   a0, 0', 'lw   a0, 0(zero)'));
  await client.breakOn('handler:', 'lw');
  const stops = [];
  for (let i = 0; i < 4; i++)
    stops.push((await client.move('continue')).reason, await client.number('mcause'));
  expect(stops).toEqual(['breakpoint', 11, 'breakpoint', 2, 'breakpoint', 2, 'exception', 2]);
});

test("a breakpoint in a macro's body stops in each use, and shows both lines", async () => {
  const client = await debugSource(`
.macro  down count
        li   t0, \\count
        addi t0, t0, -1
.endm
_start: down 5
        down 9
        li   a7, 93
        ecall`);
  await client.breakOn('addi');
  expect(await stopsBothWays(client, 't0', 'breakpoint')).toEqual([5, 9]);
  await client.move('continue');
  expect(await client.frames()).toMatchObject([
    { name: 'macro', line: client.lineOf('addi') },
    { name: '_start', line: client.lineOf('down 5') },
  ]);
  expect(await client.to('next')).toBe('down 9');
});

test('an ebreak that the program would pass over is a breakpoint', async () => {
  const client = await debugSource('main: li t0, 1\nebreak\nli t0, 2\nebreak\nnop', { dialect: 'rars' });
  expect(await stopsBothWays(client, 't0', 'breakpoint', [{ filterId: 'ebreak' }])).toEqual([1, 2]);
});

test('a log point on the first instruction prints when the program stops on entry', async () => {
  const client = await debugSource(LOOP);
  await client.breakOn(['_start', { logMessage: 'off we go' }]);
  await client.move('restart');
  expect(client.printed.console).toBe('off we go\n');
});
