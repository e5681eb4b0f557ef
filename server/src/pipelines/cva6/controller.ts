import { CSR_BY_NAME } from '../../isa/csrs';
import { Unit } from '../../machine/sites';
import { writtenCsr } from '../system';

/** Younger instructions may already have acted on the old value of these. */
const FLUSHING_CSRS: ReadonlySet<number> = new Set(
  ['fflags', 'frm', 'fcsr', 'sstatus', 'satp', 'mstatus'].map((name) => CSR_BY_NAME.get(name)!.number),
);

/** Whether an instruction takes effect only at commit. It then commits alone, and may flush. */
export function actsAtCommit(unit: Unit): boolean {
  return unit === Unit.Csr || unit === Unit.Fence || unit === Unit.Atomic || unit === Unit.TrapReturn;
}

/** Whether the whole pipeline is flushed when this instruction commits. */
export function flushesAtCommit(unit: Unit, bits: number): boolean {
  return unit === Unit.Csr ? FLUSHING_CSRS.has(writtenCsr(bits)) : actsAtCommit(unit);
}
