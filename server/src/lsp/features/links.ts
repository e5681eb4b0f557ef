import { basename } from 'node:path';
import type { DocumentLink } from 'vscode-languageserver';
import type { View } from '../view';

const INCLUDE = /^([ \t]*(?:\.include|\.import|#[ \t]*include)[ \t]+["<]?)([^\s"<>][^"<>#\r\n]{0,500})/gim;

/** Links from includes to the files that the assembler found for them. */
export function includeLinks({ document, files, program }: View): DocumentLink[] {
  const found = [...program.current.stamps]
    .filter(([path, stamp]) => stamp || files.at(path))
    .map(([path]) => path);
  return [...document.getText().matchAll(INCLUDE)].flatMap(({ 1: lead, 2: written, index }) => {
    const name = written.trimEnd();
    const tail = `/${name.replaceAll('\\', '/').replace(/^(\.*\/)+/, '')}`;
    const path = found.find((path) => path.replaceAll('\\', '/').endsWith(tail));
    if (!path) return [];
    const start = index + lead.length;
    const range = { start: document.positionAt(start), end: document.positionAt(start + name.length) };
    return { range, target: files.uriOf(path), tooltip: `Open ${basename(path)}` };
  });
}
