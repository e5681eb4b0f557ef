import { spawnSync } from 'node:child_process';
import { closeSync, linkSync, openSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/cli';
import { HUNCH } from '../support/paths';
import { EXIT } from '../support/programs';

const FILES = {
  'a.s': `.include "macros.inc"
_start: li a0, -100
  la a1, name
  li a2, 0
  li a7, 56
  ecall
  beqz a0, end
end: ${EXIT}
.data
name: .string "opened.txt"
.incbin "blob.bin"`,
  'macros.inc': '# nothing yet',
  'blob.bin': 'bytes',
  'lib.s': 'helper: ret',
  'in.txt': '1 2 3',
  'hunch.json': '{ "link": "lib.s", "stdin": "in.txt", "predictor": "custom(path=p.js)" }',
  'p.js': `require('./early'); require('package');
    const weights = require('node:fs').readFileSync('weights.txt');
    module.exports = { predict: () => require('./late'), update() {} };`,
  'early.js': '',
  'late.js': 'module.exports = true;',
  'weights.txt': '7',
  'node_modules/package/index.js': "require('./inner');",
  'node_modules/package/inner.js': '// inner',
  'data/opened.txt': 'kept',
  'data/deep/other.txt': 'old',
};
type Name = keyof typeof FILES;
const TRACE = 'trace a.s --format branches --folder data';
const NAMED: Name[] = ['a.s', 'macros.inc', 'blob.bin', 'lib.s', 'in.txt', 'hunch.json', 'p.js'];
const READ_LATER: Name[] = [
  'early.js',
  'late.js',
  'weights.txt',
  'node_modules/package/inner.js',
  'data/opened.txt',
];

function expectRefusal(
  { folder, hunch }: ReturnType<typeof project>,
  command: string,
  output: string,
  input: Name,
) {
  const before = readdirSync(folder, { recursive: true });
  expect(hunch(`${command} -o ${output}`)).toMatchObject({
    status: 2,
    stderr: `hunch: error: the output would overwrite the input ${output}\n`,
  });
  expect(readFileSync(join(folder, input), 'utf8')).toBe(FILES[input]);
  expect(readdirSync(folder, { recursive: true })).toEqual(before);
}

test.each<Name>([...NAMED, 'early.js', 'late.js'])('assemble does not replace %s', (name) => {
  expectRefusal(project(FILES), 'assemble a.s', name, name);
});

test.each<Name>(['macros.inc', ...READ_LATER])('trace does not replace %s', (name) => {
  expectRefusal(project(FILES), TRACE, name, name);
});

test.skipIf(process.platform === 'win32')('an input is known by any spelling', () => {
  const made = project(FILES);
  const at = (name: string) => join(made.folder, name);
  symlinkSync('lib.s', at('soft'));
  linkSync(at('lib.s'), at('hard'));
  symlinkSync('data/deep', at('door'));
  for (const output of ['soft', 'hard', 'data/../lib.s', 'door/../../lib.s', at('lib.s')])
    expectRefusal(made, 'assemble a.s', output, 'lib.s');
});

test.skipIf(process.platform === 'win32')("'..' after a link leads where the system says", () => {
  const { folder, hunch } = project({ 'a.s': EXIT, 'data/a.s': 'old', 'data/deep/x': '' });
  symlinkSync('data/deep', join(folder, 'door'));
  expect(hunch('assemble a.s -o door/../a.s').status).toBe(0);
  expect(readFileSync(join(folder, 'a.s'), 'utf8')).toBe(EXIT);
  expect(readFileSync(join(folder, 'data/a.s'), 'latin1')).toMatch(/^.ELF/);
});

test('a redirected stdin is an input', () => {
  const { folder } = project({ 'a.s': EXIT, 'in.txt': '37' });
  const stdin = openSync(join(folder, 'in.txt'), 'r');
  const args = [HUNCH, 'trace', 'a.s', '--format', 'commits', '-o', 'in.txt'];
  const { status } = spawnSync(process.execPath, args, { cwd: folder, stdio: [stdin, 'ignore', 'ignore'] });
  closeSync(stdin);
  expect([status, readFileSync(join(folder, 'in.txt'), 'utf8')]).toEqual([2, '37']);
});

test('a file that the run did not read is replaced', () => {
  const { folder, hunch } = project(FILES);
  expect(hunch(`${TRACE} -o data/deep/other.txt`)).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(folder, 'data/deep/other.txt'), 'utf8')).toContain('conditional');
});
