import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { leaking } from '../support/programs';
import { debugSource } from './debugging';
import { LOOP } from './programs';

const fixture = (name: string) => readFileSync(join('test/formats/fixtures', name));

test.each(['count32.elf', 'count64.elf'])('%s is debugged by the lines of its C source', async (name) => {
  const client = await debugSource(fixture(name), {}, { 'count.c': fixture('count.c') });
  const source = { path: join(client.folder, 'count.c') };
  const lineAfter = async (command: string) => (await client.move(command), (await client.frames())[0].line);
  await client.setBreakpointsRequest({ source, breakpoints: [{ line: 11, condition: '*total == 6' }] });
  await client.move('continue');
  expect(await client.frames()).toMatchObject([{ name: '_start', line: 11, source }]);
  expect(await client.values('Data')).toMatchObject({ total: '6 (0x6)' });
  expect([await lineAfter('next'), await lineAfter('next'), await client.number('*total')]).toEqual([
    10, 11, 10,
  ]);
  expect([await lineAfter('stepBack'), await lineAfter('stepBack'), await client.number('*total')]).toEqual([
    10, 11, 6,
  ]);
  const { body } = await client.disassembleRequest({
    memoryReference: client.moment.pc,
    instructionCount: 1,
  });
  expect(body?.instructions).toMatchObject([
    { instruction: expect.stringMatching(/^lw /), line: 11, location: source },
  ]);
  await client.move('continue');
  expect(client.exitCode).toBe(36);
});

test('a custom predictor is stepped both ways', async () => {
  const files = { 'mine.ts': readFileSync('examples/custom/my-predictor.ts') };
  const client = await debugSource(LOOP, { predictor: 'custom(path=mine.ts)' }, files);
  await client.step('branch');
  await client.move('next');
  expect(await client.number('PHT[4]')).toBe(2);
  await client.move('stepBack');
  expect(await client.number('PHT[4]')).toBe(1);
});

test('a custom predictor that throws ends the session with its name', async () => {
  const files = { 'mine.js': 'export default class { predict() { throw new Error("oops"); } update() {} }' };
  const client = await debugSource(
    `_start: .rept 200\nnop\n.endr\nbeqz zero, _start`,
    { predictor: 'custom(path=mine.js)' },
    files,
  );
  expect(await client.to('continue')).toBe('terminated');
  expect(client.printed.stderr).toMatch(/mine\.js:1:1: error: .*oops/);
});

test('linked files are stepped through, and a local name means what it does in the file at hand', async () => {
  const other = '.data\ncount: .word 2\n.text\n.globl twice\ntwice: add a0, a0, a0\nret\n';
  const source = '.data\ncount: .word 1\n.text\n_start: jal twice\nnop\n';
  const client = await debugSource(source, { link: ['other.s'] }, { 'other.s': other });
  expect(await client.number('*count')).toBe(1);
  await client.move('stepIn');
  expect(await client.frames()).toMatchObject([
    { source: { name: 'other.s' }, line: 5 },
    { source: { name: 'main.s' }, line: 4 },
  ]);
  expect(await client.number('*count')).toBe(2);
});

test('a custom predictor that leaks ends the session with its name', async () => {
  const client = await debugSource(
    `_start: .rept 200\nnop\n.endr\nbeqz zero, _start`,
    { predictor: 'custom(path=mine.js)', maxPredictorMemory: 40 },
    // The first audit must settle it: in the tests' big heap, one can outlast the module's five seconds.
    { 'mine.js': leaking('kept.push(new Uint8Array(1e9))') },
  );
  expect(await client.to('continue')).toBe('terminated');
  expect(client.printed.stderr).toMatch(/mine\.js was stopped.*more than 40 MiB/);
});

test('it tells the editor which files no export may replace', async () => {
  const client = await debugSource(LOOP, { stdin: 'in.csv' }, { 'in.csv': '1' });
  const { body } = await client.send('hunch/inputs', {});
  expect(body.paths).toEqual(expect.arrayContaining([client.program, join(client.folder, 'in.csv')]));
});
