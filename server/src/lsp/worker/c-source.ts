import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Job, Prepared } from '../../analysis/session';
import type { Files } from '../../base/files';
import type { Problem } from '../../base/problem';
import { splitLines } from '../../base/text';
import { stampOf } from '../stamp';
import type { Loaded } from './load';
import {
  functionsOf,
  EMPTY_INDEX,
  onSourceRows,
  textsOf,
  type SourceIndex,
  type TextOf,
} from '../../analysis/language';

/** The program with its C lines in place of its own, so that every result names a C line. */
export function onSourceLines(prepared: Prepared, sourcePath: string, files: Files, textOf: TextOf): Loaded {
  const unusable = (problems: readonly Problem[]): Loaded => ({
    index: { ...EMPTY_INDEX, problems, texts: textsOf([sourcePath], textOf) },
  });
  if (!prepared.job) return unusable(prepared.problems);
  const { path, program } = prepared.job;
  const found = findSources(prepared.job, sourcePath, files);
  const paths = [...new Set(found.values())];
  const name = basename(path);
  if (!paths.includes(sourcePath)) {
    const message = `${name} has no line information for this file; compile it with -g`;
    return unusable([{ severity: 'error', message }]);
  }
  const onC = onSourceRows(program, found);
  const problems: Problem[] = [];
  if (stampOf(path) && stampOf(sourcePath) && statSync(sourcePath).mtimeMs > statSync(path).mtimeMs) {
    const message = `this file is newer than ${name}, so results may be on the wrong lines until you rebuild`;
    problems.push({ severity: 'warning', message });
  }
  const texts = textsOf(paths, textOf);
  const heads = functionHeads(texts);
  // An optimised function's first instruction may be of any line, even one inlined from a header.
  const functions = functionsOf(onC, new Set()).map((found) => {
    const candidates = heads.get(found.name?.replace(/\..*/, '') ?? '') ?? [];
    return { ...found, ...(candidates.find(({ file }) => file === found.file) ?? candidates.at(0)) };
  });
  return { job: { ...prepared.job, program: onC }, index: { ...EMPTY_INDEX, problems, texts, functions } };
}

/** Where the functions of each name are defined, going by C's usual layout: unindented, and no prototype. */
function functionHeads(texts: SourceIndex['texts']): Map<string, { file: string; line: number }[]> {
  const heads = new Map<string, { file: string; line: number }[]>();
  for (const [file, text] of texts) {
    splitLines(text).forEach((content, i) => {
      const name = /^(?:\w[\w\s*]{0,200}[\s*])?(\w+)\s*\([^;{]*(?:\{|$)/.exec(content)?.[1];
      if (name) heads.set(name, [...(heads.get(name) ?? []), { file, line: i + 1 }]);
    });
  }
  return heads;
}

/** Where each file that the line table names is on this machine, if it is here. */
function findSources({ path, program }: Job, sourcePath: string, files: Files): Map<string, string> {
  const found = new Map<string, string>();
  const names = [...new Set(program.sourceLines.rows.map(({ file }) => file))];
  for (const name of names) {
    const here = resolve(dirname(path), name);
    if (files.allows?.(here) !== false && stampOf(here)) found.set(name, here);
  }
  if ([...found.values()].includes(sourcePath)) return found;
  // It was built somewhere else, so go by the longest tail that the paths share.
  const [best] = names.sort((a, b) => sharedTail(b, sourcePath) - sharedTail(a, sourcePath));
  if (best !== undefined && sharedTail(best, sourcePath) > 0) found.set(best, sourcePath);
  return found;
}

function sharedTail(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => path.split(/[\\/]/).reverse());
  const differing = first.findIndex((part, i) => part !== second[i]);
  return differing < 0 ? first.length : differing;
}
