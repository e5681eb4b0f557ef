import { locate } from '../../program/program';
import { baseName } from '../../base/files';
import { addressOf, hex } from '../../base/numbers';
import { disassemble } from '../../isa/disassemble';
import { bitsAt } from '../../pipelines/flights';
import type { Simulation } from '../run/simulation';
import type { CodeRef } from './answers';
import { Statements } from './statements';

/** Names the instructions of one program for the panel. */
export class CodeRefs {
  private readonly labels = new Map<number, string>();
  private readonly statements: Statements;

  constructor(private readonly simulation: Simulation) {
    this.statements = new Statements(simulation.job.program, simulation.job.files);
    for (const { name, value, kind } of simulation.job.program.symbols) {
      if (kind !== 'constant' && !this.labels.has(value)) this.labels.set(value, name);
    }
  }

  at(pc: number, bits = this.encoding(pc)): CodeRef {
    const { program, path } = this.simulation.job;
    const span = locate(program, pc);
    const line = span && (span.file === path ? `line ${span.line}` : `${baseName(span.file)}:${span.line}`);
    return {
      pc: hex(pc),
      file: span?.file ?? null,
      line: span?.line ?? null,
      where: line ?? hex(pc),
      instruction:
        this.statements.at(pc, bits) ??
        disassemble(bits, pc, program.xlen, (address) => this.labels.get(address)),
    };
  }

  /** From a report's `pc`. */
  atText(pc: string): CodeRef {
    return this.at(addressOf(pc));
  }

  private encoding(pc: number): number {
    const { sites, code } = this.simulation.machine;
    const site = sites.find(pc);
    return site >= 0 ? sites.bits[site] : bitsAt(code, pc);
  }
}
