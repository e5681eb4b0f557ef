import { grown } from '../../base/arrays';
import { hex } from '../../base/numbers';
import type { PredictorContext, PredictorModel } from '../model';
import { integer, wordOr } from '../../spec/options';
import { SHIFT, shifted } from '../parts/common-options';
import { Directory } from '../parts/directory';
import { NOW } from '../parts/in-flight';
import { Users } from '../parts/users';
import type { DirectionPredictor, Explanation, Probe, Table } from '../predictor';
import { define, type Values } from '../../spec/spec';

const MAX_ROWS = 65_536;

const OPTIONS = {
  entries: {
    ...integer(256, 1, MAX_ROWS, 'Perceptrons in the table; need not be a power of two'),
    kind: 'size',
  },
  history: integer(24, 0, 128, 'Bits of global history, each with a weight'),
  bits: integer(8, 2, 16, 'Bits in each weight'),
  threshold: wordOr(
    'auto',
    integer(0, 0, 65_535, 'Trains while the sum is no larger; auto is 1.93 × history + 14'),
  ),
  shift: SHIFT,
} as const;

export const perceptron = define({
  name: 'perceptron',
  doc: 'A weight for each bit of the global history; the sign of the sum decides',
  options: OPTIONS,
  build: (values): PredictorModel => ({
    create: (context) => new Perceptron(values, shifted(context, values.shift)),
  }),
});

/** Jiménez and Lin, HPCA 2001. */
class Perceptron implements DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits: number;
  private readonly rows: number;
  private readonly width: number;
  private readonly pcShift: number;
  private readonly threshold: number;
  private readonly limit: number;
  private readonly users: Users;
  private readonly directory: Directory | undefined;
  private weights: Int16Array;
  /** 1 for the bias, then 1 or -1 for each outcome, the newest first. */
  private readonly inputs: Int8Array;
  /** What each branch in flight read. */
  private readonly heldInputs: Int8Array;
  private readonly heldPcs = new Float64Array(NOW + 1);
  private readonly heldSums = new Int32Array(NOW + 1);

  constructor({ entries, history, bits, threshold }: Values<typeof OPTIONS>, context: PredictorContext) {
    this.rows = entries;
    this.width = history + 1;
    this.historyBits = history;
    this.storageBits = entries * this.width * bits + history;
    this.pcShift = context.shift;
    this.threshold = threshold === 'auto' ? Math.floor(1.93 * history + 14) : threshold;
    this.limit = 2 ** (bits - 1);
    this.users = new Users(entries);
    this.directory = context.twin ? new Directory(MAX_ROWS) : undefined;
    this.weights = new Int16Array(entries * this.width);
    this.inputs = new Int8Array(this.width).fill(-1).fill(1, 0, 1);
    this.heldInputs = new Int8Array((NOW + 1) * this.width);
    this.tables = [this.table(`weights${context.suffix ?? ''}`, bits)];
  }

  predict(pc: number): boolean {
    return this.sum(pc) >= 0;
  }

  update(pc: number, taken: boolean): boolean {
    const sum = this.sum(pc);
    this.learn(pc, taken, sum, this.inputs, 0);
    this.shift(pc, taken);
    return sum >= 0;
  }

  lookup(slot: number, pc: number): boolean {
    this.heldInputs.set(this.inputs, slot * this.width);
    this.heldPcs[slot] = pc;
    return (this.heldSums[slot] = this.sum(pc)) >= 0;
  }

  train(slot: number, taken: boolean): void {
    this.learn(this.heldPcs[slot], taken, this.heldSums[slot], this.heldInputs, slot * this.width);
  }

  shift(_pc: number, taken: boolean): void {
    const { inputs } = this;
    for (let i = inputs.length - 1; i > 1; i--) inputs[i] = inputs[i - 1];
    if (inputs.length > 1) inputs[1] = taken ? 1 : -1;
  }

  probe(pc: number, _target: number, probe: Probe): void {
    // One update can turn any sum, so only a perceptron that has had none is cold.
    probe.cold ||= probe.executions === 0;
    this.users.probe(this.tables[0].name, this.row(pc), pc, probe);
  }

  explain(pc: number): Explanation {
    const [index, sum] = [this.row(pc), this.sum(pc)];
    const terms = [...this.weightsOf(index)].map((weight, i) => weight * this.inputs[i]);
    const heaviest = terms.reduce((best, term, i) => (Math.abs(term) > Math.abs(terms[best]) ? i : best), 0);
    const source = heaviest === 0 ? 'the bias' : `the outcome ${heaviest} back`;
    const most = terms[heaviest] === 0 ? '' : `; ${source} weighs most, with ${terms[heaviest]}`;
    const arithmetic = `(${hex(pc)} >> ${this.pcShift}) mod ${this.rows} = ${index}`;
    const state = `sum ${sum}, ${Math.abs(sum) > this.threshold ? 'strongly' : 'weakly'} ${sum < 0 ? 'not ' : ''}taken`;
    return {
      taken: sum >= 0,
      reason: `its weighted sum is ${sum}, which is ${sum < 0 ? '' : 'not '}negative${most}`,
      reads: [{ table: this.tables[0].name, index, arithmetic, state }],
    };
  }

  private row(pc: number): number {
    const address = pc < 0 ? pc >>> 0 : pc;
    return (
      (address < 2 ** 31 ? address >> this.pcShift : Math.floor(address / 2 ** this.pcShift)) % this.rows
    );
  }

  /** Where the branch's weights begin. */
  private locate(pc: number): number {
    if (!this.directory) return this.row(pc) * this.width;
    const start = this.directory.locate(pc, 0) * this.width;
    if (this.directory.fresh)
      this.weights = grown(this.weights, start + this.width).fill(0, start, start + this.width);
    return start;
  }

  private sum(pc: number): number {
    const start = this.locate(pc);
    const { weights, inputs } = this;
    let sum = 0;
    for (let i = 0; i < inputs.length; i++) sum = (sum + Math.imul(weights[start + i], inputs[i])) | 0;
    return sum;
  }

  private learn(pc: number, taken: boolean, sum: number, inputs: Int8Array, from: number): void {
    if (sum >= 0 === taken && Math.abs(sum) > this.threshold) return;
    const start = this.locate(pc);
    const { weights, limit } = this;
    const sign = taken ? 1 : -1;
    for (let i = 0; i < this.width; i++) {
      const moved = weights[start + i] + sign * inputs[from + i];
      if (moved >= -limit && moved < limit) weights[start + i] = moved;
    }
    this.users.note(this.row(pc), pc);
  }

  private weightsOf(row: number): Int16Array {
    return this.weights.subarray(row * this.width, (row + 1) * this.width);
  }

  private table(name: string, bits: number): Table {
    const bias = (row: number): number => this.weights[row * this.width];
    return {
      name,
      description: 'A bias, and a weight for each global outcome, the newest first',
      kind: 'entries',
      size: this.rows,
      bits,
      columns: ['bias', 'weights'],
      row: (row) => [String(bias(row)), this.weightsOf(row).subarray(1).join(' ')],
      value: bias,
      heat: (row) => Math.tanh(bias(row) / 8),
      users: (row) => this.users.of(row),
      isUsed: (row) => this.users.isUsed(row),
    };
  }
}
