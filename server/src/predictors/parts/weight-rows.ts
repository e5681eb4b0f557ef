import { grown } from '../../base/arrays';
import { hex } from '../../base/numbers';
import type { Diagnosis, EntryRead, Table } from '../predictor';
import { Directory } from './directory';
import type { InFlight, Part, Source } from './part';
import type { Parts } from './parts';
import { Users } from './users';

export const MAX_ROWS = 65_536;

export interface WeightRowsShape {
  readonly entries: number;
  /** Weights in each row, and bits in each weight. */
  readonly width: number;
  readonly bits: number;
  /** What a branch has just made of its row, in words. */
  state(branch: InFlight): string;
}

/** Rows of signed weights, the first of each a bias, picked by address. In a twin each branch has its own row. */
export class WeightRows implements Part, Source {
  readonly storageBits: number;
  readonly tables: readonly [Table];
  private readonly pcShift: number;
  private readonly users: Users;
  private readonly directory: Directory | undefined;
  private weights: Int16Array;

  constructor(
    name: string,
    private readonly shape: WeightRowsShape,
    parts: Parts,
  ) {
    const { entries, width, bits } = shape;
    this.storageBits = entries * width * bits;
    this.pcShift = parts.context.shift;
    this.users = new Users(entries);
    this.directory = parts.context.twin ? new Directory(MAX_ROWS) : undefined;
    this.weights = new Int16Array(entries * width);
    const bias = (row: number): number => this.weights[row * width];
    const rest = (row: number): Int16Array => this.weights.subarray(row * width + 1, (row + 1) * width);
    this.tables = [
      {
        ...parts.heading(name),
        description: 'A bias, and a weight for each global outcome, the newest first',
        kind: 'entries',
        size: entries,
        bits,
        columns: ['bias', 'weights'],
        formats: { weights: 'weights' },
        row: (row) => [String(bias(row)), rest(row).join(' ')],
        value: bias,
        heat: (row) => Math.tanh(bias(row) / 8),
        ...this.users.shown(),
      },
    ];
  }

  /** Each of the branch's weights times its input. */
  terms(branch: InFlight, inputs: Int8Array): number[] {
    const start = this.locate(branch.pc);
    return Array.from(inputs, (input, i) => this.weights[start + i] * input);
  }

  sum(branch: InFlight, inputs: Int8Array): number {
    branch.reads?.push(this);
    const start = this.locate(branch.pc);
    const { weights } = this;
    let sum = 0;
    for (let i = 0; i < inputs.length; i++) sum = (sum + Math.imul(weights[start + i], inputs[i])) | 0;
    return sum;
  }

  /** Adds `sign` times its input to each weight that has room. */
  add({ pc }: InFlight, inputs: Int8Array, sign: 1 | -1): void {
    const start = this.locate(pc);
    const { weights } = this;
    const limit = 1 << (this.shape.bits - 1);
    for (let i = 0; i < inputs.length; i++) {
      const moved = weights[start + i] + sign * inputs[i];
      if (moved >= -limit && moved < limit) weights[start + i] = moved;
    }
    this.users.note(this.row(pc), pc);
  }

  reads(branch: InFlight): EntryRead[] {
    const index = this.row(branch.pc);
    const arithmetic = `(${hex(branch.pc)} >> ${this.pcShift}) mod ${this.shape.entries} = ${index}`;
    return [{ table: this.tables[0].name, index, arithmetic, state: this.shape.state(branch) }];
  }

  diagnose({ pc }: InFlight, diagnosis: Diagnosis): void {
    // One update can turn any sum, so only a row that has had none is cold.
    diagnosis.weigh(diagnosis.executions, 1);
    diagnosis.suspect(this.users.rivalOf(this.row(pc), pc), this.tables[0].name, this.row(pc));
  }

  private row(pc: number): number {
    const address = pc < 0 ? pc >>> 0 : pc;
    const shifted = address < 2 ** 31 ? address >> this.pcShift : Math.floor(address / 2 ** this.pcShift);
    return shifted % this.tables[0].size;
  }

  /** Where the branch's weights begin. */
  private locate(pc: number): number {
    const { width } = this.shape;
    if (!this.directory) return this.row(pc) * width;
    const start = this.directory.locate(pc, 0) * width;
    if (this.directory.fresh) this.weights = grown(this.weights, start + width).fill(0, start, start + width);
    return start;
  }
}
