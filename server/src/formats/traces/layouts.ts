import { Kind, KIND_NAMES } from '../../isa/instruction';
import { BranchBatch } from './batch';
import { BadField, type Fields, MAX_FIELDS } from './fields';

/** What the fields of a text trace's lines mean. */
export interface Layout {
  readonly columns: readonly string[];
  read(fields: Fields, batch: BranchBatch): void;
}

/** By Kind. The last line of Hunch's own format has the kind `end`, and counts what follows the last branch. */
export const KIND_WORDS = ['end', ...KIND_NAMES.slice(1)];
export const INDIRECT_CALL = 'indirect-call';

/** A layout of conditional branches alone. The numbers are those of its columns; -1 if it has no target. */
function conditionals(columns: readonly string[], pc: number, outcome: number, target: number): Layout {
  const read: Layout['read'] = (f, batch) =>
    batch.add(f.address(pc), target < 0 ? NaN : f.address(target), f.outcome(outcome), Kind.Conditional, 0);
  return { columns, read };
}

/** NC State's and UC San Diego's classic traces. */
export const PLAIN = conditionals(['pc', 'outcome'], 0, 1, -1);
const JOHNS_HOPKINS = conditionals(['pc', 'target', 'outcome'], 0, 2, 1);
const TARGET_LAST = conditionals(['pc', 'outcome', 'target'], 0, 1, 2);

export const HUNCH: Layout = {
  columns: ['pc', 'outcome', 'target', 'kind', 'length', 'instructions'],
  read(f, batch) {
    const indirect = f.is(3, INDIRECT_CALL);
    const kind = indirect ? Kind.Call : KIND_WORDS.findIndex((word) => f.is(3, word));
    if (kind < 0) f.reject(3, 'a kind of branch');
    if (kind > 0)
      batch.add(f.address(0), f.is(2, '-') ? NaN : f.address(2), f.outcome(1), kind, f.decimal(4), indirect);
    batch.countInstructions(f.decimal(5));
  },
};

const UCSD_2025: Layout = {
  columns: ['pc', 'target', 'taken', 'conditional', 'call', 'return', 'direct'],
  read(f, batch) {
    let kind = f.outcome(6) ? Kind.Jump : Kind.Indirect;
    if (f.outcome(5)) kind = Kind.Return;
    if (f.outcome(4)) kind = Kind.Call;
    if (f.outcome(3)) kind = Kind.Conditional;
    batch.add(f.address(0), f.address(1), f.outcome(2), kind, 0, !f.outcome(6));
  },
};

/** Penn's traces have a line for each x86 micro-operation. A conditional branch reads the flags. */
const PENN: Layout = {
  columns:
    'micro-op pc source source destination flags outcome access immediate address next target operation step'.split(
      ' ',
    ),
  read(f, batch) {
    const pc = f.address(1);
    batch.countInstructions(Number(f.decimal(0) === 1));
    if (f.is(6, '-')) return;
    const taken = f.outcome(6);
    let kind = Kind.Conditional;
    if (taken && !f.is(5, 'r')) {
      if (f.startsWith(12, 'call')) kind = Kind.Call;
      else if (f.startsWith(12, 'ret')) kind = Kind.Return;
      else if (f.startsWith(12, 'jmp')) kind = f.is(13, 'jmp_reg') ? Kind.Indirect : Kind.Jump;
    }
    const distance = f.address(10) - pc;
    const length = distance > 0 && distance < 16 ? distance : 0;
    batch.add(pc, f.address(11) || NaN, taken, kind, length, f.is(13, 'jmp_reg'));
  },
};

export const LAYOUTS: readonly Layout[] = [PLAIN, JOHNS_HOPKINS, TARGET_LAST, HUNCH, UCSD_2025, PENN];
const scratch = new BranchBatch('text');

/** The first of these layouts that can read this line, if there is one. */
export function layoutOf(fields: Fields, candidates: readonly Layout[]): Layout | undefined {
  return candidates.find((layout) => {
    if (layout.columns.length !== fields.count) return false;
    try {
      scratch.clear();
      layout.read(fields, scratch);
      return true;
    } catch (error) {
      if (error instanceof BadField) return false;
      throw error;
    }
  });
}

/** The layouts that the lines below a header may have. Column names can put the fields in any order. */
export function layoutsBelow(header: Fields): readonly Layout[] {
  const columns = Array.from({ length: Math.min(header.count, MAX_FIELDS) }, (_, i) => header.text(i));
  const [pc, outcome, target] = [/^(pc|ip|addr(ess)?)$/i, /^(outcome|taken|direction)$/i, /^target$/i].map(
    (name) => columns.findIndex((column) => name.test(column)),
  );
  if (pc < 0 || outcome < 0) return pc > 0 && header.count <= 3 ? [] : LAYOUTS;
  const known = LAYOUTS.filter(
    ({ columns }) => columns[pc] === 'pc' && /outcome|taken/.test(columns[outcome]),
  );
  const named = conditionals(columns, pc, outcome, target);
  return [...known.filter(({ columns }) => columns.indexOf('target') === target), named];
}
