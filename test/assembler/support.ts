import { expect } from 'vitest';
import { assemble } from '../../server/src/assembler/assemble';
import type { AssembleOptions } from '../../server/src/assembler/assembly';
import { findSymbol, type Program } from '../../server/src/program/program';
import { formatProblem } from '../../server/src/base/problem';
import { memoryFiles } from '../support/run';

export interface Setup extends AssembleOptions {
  /** Default: main.s. */
  path?: string;
  /** Files that it may include. */
  beside?: Record<string, string | Uint8Array>;
  /** Files to link with it. */
  linked?: Record<string, string>;
}

export function assembled(
  text: string,
  { path = 'main.s', beside = {}, linked = {}, ...options }: Setup = {},
) {
  const sources = Object.entries({ [path]: text, ...linked }).map(([path, text]) => ({ path, text }));
  return assemble(sources, { files: memoryFiles({ ...beside, [path]: text }), ...options });
}

/** The program of a source that must have no problems. */
export function programOf(text: string, setup?: Setup) {
  const { program, problems } = assembled(text, setup);
  expect(problems.map(formatProblem)).toEqual([]);
  return program;
}

/** The lines that the command would print. */
export function problemsOf(text: string, setup?: Setup) {
  return assembled(text, setup).problems.flatMap((problem) => formatProblem(problem).split('\n'));
}

export function bytesOf({ sections }: Program, name: string) {
  const section = sections.find((candidate) => candidate.name === name);
  const bytes = new Uint8Array(section?.size ?? 0);
  bytes.set(section?.bytes ?? []);
  return bytes;
}

export const wordsOf = (program: Program, name = '.data') => [
  ...new Int32Array(bytesOf(program, name).buffer),
];

export const addressOf = (program: Program, name: string) => findSymbol(program, name)?.value;

/** Expects a dialect's way of writing some code to give the bytes of the plain way. */
export function expectSameCode(text: string, plain: string, setup?: Setup) {
  const expected = wordsOf(programOf(plain, { dialect: 'gnu' }), '.text');
  expect(expected).not.toEqual([]);
  expect(wordsOf(programOf(text, setup), '.text')).toEqual(expected);
}
