import { DebugClient } from '@vscode/debugadapter-testsupport';
import { readFileSync, writeFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { project } from '../support/cli';
import { HUNCH } from '../support/paths';
import { PATIENCE_MS } from '../support/patience';
import { Debugging, debugSource } from './debugging';
import { CALLS, ECHO, ENDLESS, LOOP } from './programs';

test('`hunch dap` serves a stock client, from a breakpoint to the exit', async () => {
  const program = join(project({ 'loop.s': LOOP }).folder, 'loop.s');
  const client = new DebugClient(HUNCH, 'dap', 'hunch');
  client.defaultTimeout = PATIENCE_MS;
  await client.start();
  onTestFinished(() => client.stop());
  await client.hitBreakpoint({ program }, { path: program, line: 8 });
  const [exited] = await Promise.all([
    client.waitForEvent('exited'),
    client.waitForEvent('terminated'),
    client.continueRequest({ threadId: 1 }),
  ]);
  expect(exited.body.exitCode).toBe(55);
});

test('a client may set breakpoints and finish its configuration before it launches', async () => {
  const client = new Debugging(LOOP);
  await Promise.all([client.waitForEvent('initialized'), client.initializeRequest()]);
  expect(await client.breakOn('mv')).toMatchObject([{ verified: true, line: client.lineOf('mv') }]);
  await client.configurationDoneRequest();
  expect(await client.to('launch', { program: client.program })).toBe('mv s1, a0');
  expect((await client.threadsRequest()).body.threads).toHaveLength(1);
});

test.each([
  [true, false, 'entry'],
  [true, true, 'entry'],
  [undefined, false, 'terminated'],
  [false, true, 'breakpoint'],
  ['auto', false, 'entry'],
  ['auto', true, 'breakpoint'],
])('stopOnEntry %s, with a breakpoint %s, gives %s', async (stopOnEntry, withBreakpoint, reason) => {
  const client = new Debugging(LOOP);
  await client.initializeRequest();
  await client.send('launch', { program: client.program, stopOnEntry });
  if (withBreakpoint) await client.breakOn('li   t0');
  expect(await client.move('configurationDone')).toMatchObject({ reason });
});

test('lines may count from 0, and paths may be URIs', async () => {
  const client = new Debugging(LOOP);
  const path = pathToFileURL(client.program).href;
  await client.initializeRequest({
    adapterID: 'hunch',
    linesStartAt1: false,
    columnsStartAt1: false,
    pathFormat: 'uri',
  });
  await client.send('launch', { program: client.program });
  await client.setBreakpointsRequest({ source: { path }, breakpoints: [{ line: 7 }] });
  await client.move('configurationDone');
  expect((await client.frames())[0]).toMatchObject({ line: 7, column: 0, source: { path } });
  expect(await client.number('a0')).toBe(55);
});

test('a file that does not assemble gives all its errors, and no debugger', async () => {
  const client = new Debugging('addd t0, t0, t0\nj {nowhere}\nli t9, 1\n');
  await client.initializeRequest();
  const ended = client.nextStop();
  await expect(client.send('launch', { program: client.program })).rejects.toThrow(/main\.s:1:1: error/);
  expect(await ended).toEqual({ reason: 'terminated' });
  expect(client.printed.stderr).toMatch(/main\.s:1:.*main\.s:2:.*main\.s:3:/s);
  await client.configurationDoneRequest();
  await expect(client.frames()).rejects.toThrow('no program has been launched');
});

test.each([
  [{}, /needs "program"/],
  [{ program: 'missing.s' }, /no such file/],
  [{ predictor: 'gshar' }, /gshare/],
  [{ folder: 'missing' }, /no such folder/],
])('wrong launch arguments %j are refused', async (args, message) => {
  const client = new Debugging(LOOP);
  const program = Object.keys(args).length > 0 ? client.program : undefined;
  await expect(client.send('launch', { program, ...args })).rejects.toThrow(message);
});

test('launch arguments override the comment, which overrides the settings', async () => {
  const settings = { predictor: 'always', pipeline: 'classic4', ras: 'none' };
  const source = `# hunch: predictor=never pipeline=classic5(front=1)${LOOP}`;
  const { moment } = await debugSource(source, { settings, predictor: 'btfn' });
  expect(moment.totals.model).toMatchObject({ predictor: 'btfn', ras: 'none' });
  expect(moment.totals.model?.pipeline).toMatch(/^classic5/);
});

test('an untitled document is debugged from its text', async () => {
  const program = 'untitled:Untitled-1';
  const client = await debugSource(LOOP, { program, unsaved: { [program]: LOOP } });
  await client.setBreakpointsRequest({
    source: { path: program },
    breakpoints: [{ line: client.lineOf('mv') }],
  });
  expect(await client.to('continue')).toBe('mv s1, a0');
  expect((await client.frames())[0].source).toMatchObject({ name: 'Untitled-1', path: program });
});

test('without debugging, the program runs past breakpoints and ends on a fault', async () => {
  const client = new Debugging('li t0, 1\nlw t0, 0(zero)\n# hunch: dialect=gnu');
  await client.send('launch', { program: client.program, noDebug: true, stopOnEntry: true });
  await client.breakOn('lw');
  expect(await client.to('configurationDone')).toBe('terminated');
  expect(client.printed.stderr).toMatch(/main\.s:2:1: error/);
  expect(client.exitCode).toBe(125);
});

test('a restart assembles the file again, and keeps the breakpoints', async () => {
  const client = await debugSource(LOOP);
  await client.breakOn('mv');
  await client.move('continue');
  writeFileSync(client.program, LOOP.replace('t0, 10', 't0, 0x1001'));
  expect(await client.move('restart')).toMatchObject({ reason: 'entry' });
  expect(await client.number('mispredicts')).toBe(0);
  expect(await client.to('continue')).toBe('mv s1, a0');
  expect(await client.number('a0')).toBe((4097 * 4098) / 2);
});

test('a restart that does not assemble leaves the old run as it was', async () => {
  const client = await debugSource(LOOP);
  writeFileSync(client.program, 'nonsense');
  await expect(client.restartRequest({})).rejects.toThrow(/error/);
  expect(await client.to('next')).toBe('li a0, 0');
});

test('an endless loop can be paused, stepped back and terminated', async () => {
  const client = await debugSource(ENDLESS);
  await client.move('next');
  await client.continueRequest({ threadId: 1 });
  await expect(client.show('t0')).rejects.toThrow('running');
  expect(await client.move('pause')).toMatchObject({ reason: 'pause' });
  const { position } = client.moment;
  expect(await client.number('t0')).toBe(Math.ceil(position / 2));
  await client.move('stepBack');
  expect(client.moment.position).toBe(position - 1);
  await client.continueRequest({ threadId: 1 });
  expect(await client.to('terminate')).toBe('terminated');
  await client.disconnectRequest();
});

test('maxInstructions pauses the run', async () => {
  const client = await debugSource(ENDLESS, { maxInstructions: 5000 });
  expect(await client.move('continue')).toMatchObject({ reason: 'pause' });
  expect(client.moment.position).toBe(5000);
});

test('a fault stops on its line with the reason, and can be stepped back from', async () => {
  const client = await debugSource('li t0, 8\nli t1, 2\nlw t2, 0(t0)\nli a0, 0\n', { dialect: 'gnu' });
  expect(await client.move('continue')).toMatchObject({
    reason: 'exception',
    text: expect.stringMatching(/0x0*8\b/),
  });
  expect(await client.here()).toBe('lw t2, 0(t0)');
  expect((await client.exceptionInfoRequest({ threadId: 1 })).body.exceptionId).toBe('fault');
  expect(await client.to('stepBack')).toBe('li t1, 2');
  expect(await client.move('next')).toMatchObject({ reason: 'step' });
  expect(await client.move('next')).toMatchObject({ reason: 'exception' });
  await client.show('t0 = sp', 'repl');
  expect(await client.to('next')).toBe('li a0, 0');
});

test.each([
  ['a return to nowhere', '_start: jal f\nnop\nf: li ra, 64\nret', [4, 1], /returned to 0x0*40/],
  ['running off the end', '_start: li t0, 1\nnop', [2], /past its last instruction/],
  ['a supplied function', 'main: li a0, 8\ncall puts\nnop', [2], /0x0*8\b/],
])('a fault in %s is shown on the line that led to it', async (_, source, lines, reason) => {
  const client = await debugSource(source, { dialect: 'gnu' });
  expect((await client.move('continue')).text).toMatch(reason);
  expect((await client.frames()).map(({ line }) => line)).toEqual(lines);
});

test('a stop at the exit is shown on the line that ended the program', async () => {
  const client = await debugSource(CALLS);
  await client.filter('exit');
  expect(await client.to('continue')).toBe('ecall # exit');
});

test('going on from a fault ends the session', async () => {
  const client = await debugSource('lw t2, 0(zero)\n', { dialect: 'gnu' });
  await client.move('continue');
  expect(await client.to('continue')).toBe('terminated');
  expect(client.exitCode).toBe(125);
});

test('the program waits for what is typed, and a replay reads and prints nothing twice', async () => {
  const client = await debugSource(ECHO);
  await client.breakOn('# exit');
  const stopped = client.move('continue');
  await expect.poll(() => client.printed.console).toMatch(/waits for input/);
  await client.show('40', 'repl');
  await expect.poll(() => client.printed.stdout).toBe('40');
  await client.show('2', 'repl');
  await stopped;
  expect(await client.values('Statistics')).toMatchObject({ output: '"4042"' });
  await client.move('reverseContinue');
  expect(await client.values('Statistics')).toMatchObject({ output: '""' });
  await client.move('continue');
  expect([await client.number('s0'), client.printed.stdout]).toEqual([42, '4042']);
});

test('input can be typed ahead, and output stops at the breakpoint', async () => {
  const client = await debugSource(ECHO);
  await client.show('> 1\n2', 'repl');
  await client.breakOn('# print');
  await client.move('continue');
  expect(client.printed.stdout).toBe('');
  await client.move('continue');
  expect(client.printed.stdout).toBe('1');
});

test('a read gets one typed line, on replay too, and ^D ends the input', async () => {
  const read = 'li a0, 0\naddi a1, sp, -64\nli a2, 64\nli a7, 63\necall\n';
  const client = await debugSource(`_start: ${read}mv s0, a0\n${read}mv s1, a0\n${read}end: nop\n`, {
    dialect: 'gnu',
  });
  for (const line of ['> abc', '> d', '> ^D']) await client.show(line, 'repl');
  await client.breakOn('end:');
  for (const command of ['continue', 'reverseContinue', 'continue']) await client.move(command);
  expect(await client.number('s0 * 100 + s1 * 10 + a0')).toBe(420);
});

test.each([
  [{}, 'main.in'],
  [{ stdin: 'other.txt' }, 'other.txt'],
])('input comes from a file: %j', async (args, name) => {
  const client = await debugSource(ECHO, args, { [name]: '3\n4\n' });
  await client.move('continue');
  expect([client.printed.stdout, client.exitCode]).toEqual(['37', 0]);
});

test.each([
  ['a file', { 'main.in': '3\n' }, []],
  ['the console', {}, ['> 3', '> ^D']],
])('a program that wants more than all the input from %s stops at its read', async (_, files, typed) => {
  const client = await debugSource(ECHO, {}, files);
  for (const line of typed) await client.show(line, 'repl');
  expect(await client.move('continue')).toMatchObject({
    reason: 'exception',
    text: expect.stringMatching(/input/),
  });
  expect([await client.here(), client.printed.stdout]).toEqual(['ecall # read', '3']);
  expect(await client.to('continue')).toBe('terminated');
  expect(client.exitCode).toBe(125);
});

test('a file is written only once the user has passed the write', async () => {
  const source = `
        .data
name:   .string "out.txt"
        .text
main:   la a0, name
        li a1, 1
        li a7, 1024
        ecall # open
        mv s0, a0
        la a1, name
        li a2, 3
        li a7, 64
        ecall
        mv a0, s0
        li a7, 57
        ecall
        li a7, 10
        ecall`;
  const client = await debugSource(source, { dialect: 'rars', folder: '.' });
  await client.breakOn('# open');
  await client.move('continue');
  expect(existsSync(join(client.folder, 'out.txt'))).toBe(false);
  await client.move('continue');
  expect(readFileSync(join(client.folder, 'out.txt'), 'utf8')).toBe('out');
});
