import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/cli';
import { HUNCH } from '../support/paths';
import { ALTERNATING, EXIT } from '../support/programs';

const JUMP = `_start: nop\nbegin: beqz zero, over\nnop\nover: nop\nend: ${EXIT}`;

test("a program's branch trace reads back with the program's misses", () => {
  const { hunch } = project({ 'a.s': ALTERNATING });
  expect(hunch('trace a.s --format branches -o a.trace').status).toBe(0);
  expect(hunch('analyze a.trace --json').json()).toMatchObject({
    conditionals: 100,
    directionMisses: 25 + 3,
  });
});

test('a call through a register that the BTB lacks is a mispredict in a trace too, and a direct one a redirect', () => {
  const { hunch } = project({ 'a.s': `_start: jal f\nla t1, f\njalr t1\n${EXIT}\nf: ret` });
  hunch('trace a.s --format branches -o a.trace');
  expect(hunch('analyze a.trace --json --btb btb').json().branches.slice(0, 2)).toMatchObject([
    { kind: 'call', mispredicts: 0, redirects: 1 },
    { kind: 'call', mispredicts: 1, redirects: 0 },
  ]);
});

test('returns in a trace are lost to the depth of the RAS', () => {
  // Three calls deep, each from its own place: a stack of two has lost the outermost.
  const nested = `_start: jal f\n${EXIT}\nf: mv s0, ra\njal g\nmv ra, s0\nret\ng: mv s1, ra\njal h\nmv ra, s1\nret\nh: ret`;
  const { hunch } = project({ 'a.s': nested });
  hunch('trace a.s --format branches -o a.trace');
  const { branches } = hunch('analyze a.trace --json --ras ras(depth=2)').json();
  const missed = branches.filter((branch: { mispredicts: number }) => branch.mispredicts > 0);
  expect(missed).toMatchObject([{ kind: 'return', causes: { 'ras-overflow': 1 } }]);
});

test('commits lists the region, with a gap after a mispredict', () => {
  const { stdout } = project({ 'a.s': JUMP }).hunch('trace a.s --format commits --from begin --to end');
  expect(stdout).toBe('cycle,pc,mispredicted\n0,0x10004,1\n3,0x1000c,0\n');
});

test('a Kanata log retires each instruction and flushes the wrong path', () => {
  const { stdout } = project({ 'a.s': JUMP }).hunch('trace a.s --format kanata');
  expect(stdout).toMatch(/^Kanata\t0004\nC=\t/);
  expect(stdout.match(/^R\t\d+\t\d+\t0$/gm)).toHaveLength(5);
  expect(stdout.match(/^R\t\d+\t\d+\t1$/gm)).toHaveLength(2);
});

test.skipIf(process.platform === 'win32')('Ctrl-C leaves the old output and no draft', async () => {
  const { folder } = project({ 'spin.s': 'spin: j spin', 'out.csv': 'old' });
  const child = spawn(process.execPath, [HUNCH, 'trace', 'spin.s', '--format', 'commits', '-o', 'out.csv'], {
    cwd: folder,
  });
  const draft = () => readdirSync(folder).find((name) => name.endsWith('.part'));
  await expect.poll(() => draft() && readFileSync(join(folder, draft()!)).length).toBeTruthy();
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(draft()).toBeUndefined();
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe('old');
});
