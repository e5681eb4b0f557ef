import type { Program } from '../../program/program';
import { holds } from '../../base/extent';
import type { Files } from '../../base/files';
import { decodeText, splitLines } from '../../base/text';
import { instructionLength } from '../../isa/decode';

/** Finds instructions as the user wrote them: `ret`, not `jalr zero, 0(ra)`. */
export class Statements {
  private readonly sources = new Map<string, { bytes?: Uint8Array; lines?: readonly string[] }>();

  constructor(
    private readonly program: Program,
    files: Files,
  ) {
    // Now, since the user may save another text while the program is being debugged.
    for (const { file } of program.lines.rows) {
      if (!this.sources.has(file)) this.sources.set(file, { bytes: files.read(file) });
    }
  }

  /** Undefined unless one statement made this instruction and no other, and the program has not overwritten it. */
  at(pc: number, bits: number): string | undefined {
    const row = this.program.lines.at(pc);
    const length = instructionLength(bits);
    if (row?.address !== pc || row.size !== length || !this.isAsAssembled(pc, bits, length)) return undefined;
    const { file, line, column, endColumn } = row;
    const repeated = this.program.lines
      .on(file, line)
      .some((other) => other !== row && other.column === column);
    const source = this.linesOf(file).at(line - 1) ?? '';
    const text = source.slice(column - 1, endColumn - 1).trim();
    return !text || repeated || text.startsWith('.') ? undefined : text.replace(/\s+/g, ' ');
  }

  private isAsAssembled(pc: number, bits: number, length: number): boolean {
    const section = this.program.sections.find((section) => holds(section, pc));
    const bytes = section?.bytes.subarray(pc - section.address, pc - section.address + length);
    return bytes?.length === length && bytes.every((byte, i) => byte === ((bits >>> (8 * i)) & 0xff));
  }

  private linesOf(file: string): readonly string[] {
    const source = this.sources.get(file);
    return source?.bytes ? (source.lines ??= splitLines(decodeText(source.bytes))) : [];
  }
}
