import { locate } from '../../assembler/program';
import { hex } from '../../base/numbers';
import { disassemble } from '../../isa/disassemble';
import type { Simulation } from '../simulation';
import type { CodeRef } from './answers';

/** Names the instructions of one program for the panel. */
export class CodeRefs {
  private readonly labels = new Map<number, string>();

  constructor(private readonly simulation: Simulation) {
    for (const { name, value, kind } of simulation.job.program.symbols) {
      if (kind !== 'constant' && !this.labels.has(value)) this.labels.set(value, name);
    }
  }

  at(pc: number, bits = this.bitsAt(pc)): CodeRef {
    const { program, path } = this.simulation.job;
    const span = locate(program, pc);
    const line = span && (span.file === path ? `line ${span.line}` : `${baseName(span.file)}:${span.line}`);
    return {
      pc: hex(pc),
      file: span?.file ?? null,
      line: span?.line ?? null,
      where: line ?? hex(pc),
      instruction: disassemble(bits, pc, program.xlen, (address) => this.labels.get(address)),
    };
  }

  /** From a report's `pc`. */
  atText(pc: string): CodeRef {
    return this.at(addressOf(pc));
  }

  private bitsAt(pc: number): number {
    const { sites, code } = this.simulation.machine;
    const site = sites.find(pc);
    return site >= 0 ? sites.bits[site] : code.halfWord(pc) | (code.halfWord(pc + 2) << 16);
  }
}

/** The inverse of `hex`. */
export function addressOf(pc: string): number {
  return Number(BigInt.asIntN(64, BigInt(pc)));
}

function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}
