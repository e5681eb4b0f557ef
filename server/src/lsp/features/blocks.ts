import type { View } from '../view';

/** Lines count from 0. */
export interface Block {
  readonly startLine: number;
  readonly endLine: number;
}

const BOUNDARY =
  /^[ \t]*(?:(\.(?:macro|rept|irpc?|if\w*)|#if(?:n?def)?)|\.(?:endm|end_macro|endr|endif)|#endif)\b/gim;

/** Macros, repeats and conditionals, from the line that opens each to the one that closes it. */
export function blocksOf({ document }: View): Block[] {
  const open: number[] = [];
  const blocks: Block[] = [];
  for (const { 1: opener, index } of document.getText().matchAll(BOUNDARY)) {
    const { line } = document.positionAt(index);
    const startLine = opener ? undefined : open.pop();
    if (opener) open.push(line);
    else if (startLine !== undefined) blocks.push({ startLine, endLine: line });
  }
  return blocks;
}
