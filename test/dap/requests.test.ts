import { expect, test } from 'vitest';
import { debugSource } from './debugging';
import { LOOP, STORES } from './programs';

test('an unknown or malformed request says what is wrong, and the adapter goes on', async () => {
  const client = await debugSource(LOOP, { march: 'rv64i' });
  const source = { path: client.program };
  const refused: [string, unknown, string][] = [
    ['toString', {}, "there is no request 'toString'"],
    ['attach', {}, 'nothing to attach to'],
    ['source', { source: { path: 'a.c' } }, 'a.c is not on this machine'],
    ['exceptionInfo', {}, 'not stopped on an exception'],
    ['restart', { arguments: { cwd: 1 } }, 'arguments.cwd must be text'],
    ['setBreakpoints', {}, 'source must be an object'],
    [
      'setBreakpoints',
      { source, breakpoints: [{ line: '3' }] },
      'breakpoints[0].line must be a whole number',
    ],
    ['setFunctionBreakpoints', { breakpoints: 'loop' }, 'breakpoints must be a list'],
    ['evaluate', undefined, 'expression must be text'],
    ['variables', { variablesReference: 999 }, "not one of this stop's"],
    ['stackTrace', { startFrame: -1 }, 'startFrame must be a whole number from 0'],
    ['readMemory', { memoryReference: '0x10000' }, 'count must be'],
    ['readMemory', { memoryReference: 'here', count: 1 }, 'not an address'],
    ['disassemble', { memoryReference: '0x7000000000000000', instructionCount: 1 }, 'no memory near'],
    ['hunch/goTo', { cycle: -1 }, 'whole number'],
    ['hunch/goTo', { execution: 1, pc: '0x10000' }, 'no branch'],
    ['hunch/step', { by: 'leap' }, 'must be one of'],
  ];
  for (const [command, args, message] of refused) {
    await expect(client.send(command, args), command).rejects.toThrow(message);
  }
  expect(await client.to('next')).toBe('li a0, 0');
});

test('null stands for an absent argument', async () => {
  const client = await debugSource(LOOP);
  await client.breakOn(['mv', { condition: null, hitCondition: null }]);
  await client.move('continue');
  const { body } = await client.send('stackTrace', { threadId: 1, startFrame: null, levels: null });
  expect(body.stackFrames).toMatchObject([{ line: client.lineOf('mv') }]);
});

test('a restart with no configuration uses the one it had', async () => {
  const client = await debugSource(LOOP, { predictor: 'never' });
  await client.move('continue');
  expect(await client.move('restart', { arguments: {} })).toMatchObject({ reason: 'entry' });
  expect(client.moment.totals.model?.predictor).toBe('never');
});

test('steps that are sent without waiting all happen', async () => {
  const client = await debugSource(LOOP);
  const steps = ['next', 'next', 'next', 'stepBack'].map((command) => client.send(command, { threadId: 1 }));
  expect(await client.here()).toMatch(/^loop:/);
  await Promise.all(steps);
});

test('a variable can be opened until the next stop, edits or not', async () => {
  const client = await debugSource(STORES);
  const variablesReference = await client.reference('Data', 'array');
  const list = async () => (await client.variablesRequest({ variablesReference })).body.variables;
  await client.setVariableRequest({ variablesReference, name: '[1]', value: '7' });
  await client.values('Predictor');
  expect((await list()).map(({ value }) => parseInt(value))).toEqual([10, 7, 30]);
  await expect(client.setVariableRequest({ variablesReference, name: '[3]', value: '7' })).rejects.toThrow(
    'no variable',
  );
  await client.move('next');
  await client.values('Predictor');
  await expect(list()).rejects.toThrow("not one of this stop's");
});

test('a view of memory is told of each stop', async () => {
  const client = await debugSource(STORES);
  await client.initializeRequest({ adapterID: 'hunch', supportsMemoryEvent: true });
  const { memoryReference } = (await client.evaluateRequest({ expression: 'cell' })).body;
  await client.send('readMemory', { memoryReference, count: 8 });
  const [{ body }] = await Promise.all([client.waitForEvent('memory'), client.move('next')]);
  expect(body).toEqual({ memoryReference, offset: 0, count: 8 });
});
