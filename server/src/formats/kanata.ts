import { printable } from '../base/text';

/** One instruction's life, as the Konata viewer draws it. Cycles include both ends. */
export interface KanataInstruction {
  readonly label: string;
  /** Lines of the tooltip. */
  readonly details: readonly string[];
  /** In order. Each lasts until the next one starts, and the last one through `last`. */
  readonly stages: readonly { readonly name: string; readonly first: number }[];
  readonly stalls: readonly { readonly first: number; readonly last: number }[];
  readonly last: number;
  readonly squashed: boolean;
}

const LANE = { pipeline: 0, stalls: 1 };
const TEXT = { label: 0, tooltip: 1 };

/** Writes a Kanata log as a run goes, holding only the commands of the instructions in flight. */
export class KanataWriter {
  /** Commands not yet written, by cycle. */
  private readonly pending = new Map<number, string>();
  /** The cycle that the log has reached. */
  private cycle: number | undefined;
  private opened = 0;
  private retired = 0;

  constructor(private readonly write: (text: string) => void) {
    write('Kanata\t0004\n');
  }

  /** Instructions come in the order in which they start. */
  add({ label, details, stages, stalls, last, squashed }: KanataInstruction): void {
    const id = this.opened++;
    const start = stages[0].first;
    this.writeBefore(start);
    this.at(start, 'I', id, id, 0);
    this.at(start, 'L', id, TEXT.label, oneLine(label));
    if (details.length > 0) this.at(start, 'L', id, TEXT.tooltip, details.map(oneLine).join('\\n'));
    stages.forEach(({ name, first }, i) => {
      this.at(first, 'S', id, LANE.pipeline, name);
      this.at(stages[i + 1]?.first ?? last + 1, 'E', id, LANE.pipeline, name);
    });
    for (const stall of stalls) {
      this.at(stall.first, 'S', id, LANE.stalls, 'stall');
      this.at(stall.last + 1, 'E', id, LANE.stalls, 'stall');
    }
    this.at(last + 1, 'R', id, squashed ? this.retired : this.retired++, Number(squashed));
  }

  /** Writes what is still held. */
  end(): void {
    this.writeBefore(Infinity);
  }

  private at(cycle: number, ...fields: (string | number)[]): void {
    this.pending.set(cycle, `${this.pending.get(cycle) ?? ''}${fields.join('\t')}\n`);
  }

  private writeBefore(limit: number): void {
    const due = [...this.pending].filter(([cycle]) => cycle < limit).sort(([a], [b]) => a - b);
    for (const [cycle, commands] of due) {
      this.write(`${this.cycle === undefined ? `C=\t${cycle}` : `C\t${cycle - this.cycle}`}\n${commands}`);
      this.cycle = cycle;
      this.pending.delete(cycle);
    }
  }
}

function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, ' '));
}
