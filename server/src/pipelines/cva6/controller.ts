import { Unit } from '../../machine/sites';
import { SATP, writtenCsr } from '../system';

const FFLAGS = 0x001;
const FRM = 0x002;
const FCSR = 0x003;
const SSTATUS = 0x100;
const MSTATUS = 0x300;

/** Younger instructions may already have acted on the old value of these. */
const FLUSHING_CSRS: ReadonlySet<number> = new Set([FFLAGS, FRM, FCSR, SSTATUS, SATP, MSTATUS]);

/** Whether the whole pipeline is flushed when this instruction commits. */
export function flushesAtCommit(unit: Unit, bits: number): boolean {
  if (unit === Unit.Csr) return FLUSHING_CSRS.has(writtenCsr(bits));
  return unit === Unit.Fence || unit === Unit.Atomic || unit === Unit.TrapReturn;
}
