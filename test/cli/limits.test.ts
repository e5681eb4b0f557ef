import { describe, expect, test } from 'vitest';
import { project } from '../support/cli';
import { countedLoop, EXIT } from '../support/programs';

describe('max-memory above 4,000', () => {
  const WARNING = 'warning: max-memory can be at most 4,000, so that is used and not 8,000\n';

  test.each([
    ['hunch', { 'a.s': EXIT }, '--max-memory 8000'],
    ['a.s:1:21', { 'a.s': `# hunch: max-memory=8000\n${EXIT}` }, ''],
    ['hunch.json:1:16', { 'a.s': EXIT, 'hunch.json': '{ "maxMemory": 8000 }' }, ''],
  ])('runs, with a warning from %s', (place, files, flags) => {
    expect(project(files).hunch(`run a.s ${flags}`)).toMatchObject({
      status: 0,
      stderr: `${place}: ${WARNING}`,
    });
  });

  test('is not advised to a program that is larger still', () => {
    const { stderr } = project({ 'a.s': '.bss\n.zero 4200000000' }).hunch('run a.s --max-memory 4000');
    expect(stderr).toMatch(/^a.s:2:7: error: .*4,194,304,000 bytes; there can be no more\n$/);
  });

  test('gets no warning once it is overridden', () => {
    const { hunch } = project({ 'a.s': `# hunch: max-memory=8000\n${EXIT}` });
    expect(hunch('run a.s --max-memory 4000').stderr).toBe('');
  });
});

describe('a line of a trace', () => {
  const digits = '4'.repeat(70_000);

  test.each([
    ['the first', `${digits} t\n400 t\n`, 1],
    ['the second', `400 t\n${digits} t\n400 t\n`, 2],
    ['a late one', `${'400 t\n'.repeat(50_000)}${digits} t\n`, 50_001],
    ['an unfinished one', `400 t\n${digits}`, 2],
    ['a padded one', `400 t\n400${' '.repeat(2 ** 16 - 3)}t\n`, 2],
  ])('is too long above 64 KiB: %s', (_, trace, line) => {
    const { status, stderr } = project({ trace }).hunch('analyze trace');
    expect([status, stderr]).toEqual([1, expect.stringMatching(`^trace:${line}:1: error: .*longer.*64 KiB`)]);
  });

  test('may have 64 KiB', () => {
    const trace = `400 t\r\n400${' '.repeat(2 ** 16 - 4)}t\r\n`;
    expect(project({ trace }).hunch('analyze trace --json').json().conditionals).toBe(2);
  });
});

describe.skipIf(process.platform === 'win32')("a file's name cannot steer the terminal", () => {
  const NAME = 'a\x1b[2J\x9b2J\r\x07.s';
  const CONTROL = /(?![\n\t])\p{Cc}/u;

  test.each([
    ['compare', NAME, '--predictor', 'never', '--csv'],
    ['compare', NAME, `missing${NAME}`],
    ['analyze', NAME],
    ['trace', NAME, '--format', 'kanata'],
    ['assemble', NAME, '-o', NAME],
    ['run', NAME, `--${NAME}`],
  ])('%j', (...args) => {
    const { stdout, stderr } = project({ [NAME]: countedLoop(3) }).hunch(args);
    expect(stdout + stderr).toContain('a␛[2J');
    expect(stdout + stderr).not.toMatch(CONTROL);
  });

  test('yet JSON keeps it exactly', () => {
    const { stdout, json } = project({ [NAME]: countedLoop(3) }).hunch(['analyze', NAME, '--json']);
    expect(stdout).not.toMatch(CONTROL);
    expect(json().branches[0].file).toBe(NAME);
  });
});
