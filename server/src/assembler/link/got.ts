import type { Xlen } from '../../isa/operands';
import { type Expression, isReference, referenceTo } from '../expressions/expression';
import type { Allowance } from '../limits';
import { DATA } from '../sections/kinds';
import { littleEndian } from '../sections/padding';
import { Section } from '../sections/section';
import type { Site } from '../source/line';
import { AsmSymbol } from '../symbols/symbol';

/** A module entry is two words, the argument of `__tls_get_addr`: the module's number and an offset. */
export type GotEntry = 'address' | 'thread offset entry' | 'module entry';

/** The ABI has `__tls_get_addr` add this to the offset. */
const MODULE_OFFSET_BIAS = 0x800n;

/** The table through which position-independent code finds addresses. */
export class GlobalOffsetTable {
  readonly section: Section;
  private readonly labels = new Map<AsmSymbol, Partial<Record<GotEntry, AsmSymbol>>>();

  constructor(
    private readonly xlen: Xlen,
    records: Allowance,
  ) {
    this.section = new Section('.got', DATA, records);
  }

  /** The address of the entry for `subject`, which holds `value`. */
  entry(kind: GotEntry, subject: Expression, value: Expression, site: Site): Expression {
    const key = isReference(subject) && subject.addend === 0n ? subject.symbol : undefined;
    const labels = (key && this.labels.get(key)) ?? {};
    if (key) this.labels.set(key, labels);
    return referenceTo((labels[kind] ??= this.add(kind, value, site)), site);
  }

  private add(kind: GotEntry, value: Expression, site: Site): AsmSymbol {
    const { section } = this;
    const size = this.xlen / 8;
    const label = new AsmSymbol('.', false);
    section.alignment = size;
    label.position = section.here;
    if (kind === 'module entry') section.append(littleEndian(1n, size));
    const bias = kind === 'module entry' ? MODULE_OFFSET_BIAS : 0n;
    section.appendPatch(size, site, (bytes, _address, resolver) =>
      bytes.set(littleEndian(resolver.value(value) - bias, size)),
    );
    return label;
  }
}
