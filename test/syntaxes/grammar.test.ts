import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FORMS } from '../../server/src/assembler/instructions/forms';
import { prepareSource } from '../support/run';

const TOOL = createRequire(import.meta.url).resolve('vscode-tmgrammar-test/dist/unit.js');
const SYNTAXES = join(import.meta.dirname, '../../syntaxes');

function check(path: string) {
  const args = [TOOL, '--compact', '--grammar', join(SYNTAXES, 'riscv.tmLanguage.json'), path];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
}

test('each kind of token gets its scope', () => {
  check(join(import.meta.dirname, 'fixtures/sample.s'));
});

test('no mnemonic that the assembler knows is taken for a macro', () => {
  const folder = mkdtempSync(join(tmpdir(), 'hunch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const cases = [...FORMS.keys()].map(
    (name) => ` ${name} a0\n#${'^'.repeat(name.length)} - entity.name.function.macro.riscv`,
  );
  writeFileSync(join(folder, 'all.s'), ['# SYNTAX TEST "source.riscv.hunch"', ...cases, ''].join('\n'));
  check(join(folder, 'all.s'));
});

const snippets: Record<string, { body: string[] }> = JSON.parse(
  readFileSync(join(SYNTAXES, 'snippets.json'), 'utf8'),
);

test.each(Object.keys(snippets))('the snippet "%s" assembles as it stands', (name) => {
  const text = snippets[name].body
    .join('\n')
    .replace(/\$\{\d[:|](\w+)[^}]*\}/g, '$1')
    .replace('${2/s/l/}', 'lw')
    .replace('$0', '');
  expect(prepareSource(`message:\n${text}\nnop\n`).problems).toEqual([]);
});
