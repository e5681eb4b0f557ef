import { Unit } from '../../machine/sites';
import { isOwnTransfer, type Facts, type Mark, type Stretch, type Trigger } from './trigger';
import { isEbreak } from './triggers';

export type Access = 'read' | 'write' | 'readWrite';

const ECALL = 0x00000073;
const ACCESSED: Facts = { accessed: 1 };

/** Just after each load or store that touches these bytes. `read` gives what they hold. */
export function onMemory(address: number, length: number, access: Access, read: () => unknown): Trigger {
  const other = access === 'read' ? Unit.Store : access === 'write' ? Unit.Load : undefined;
  return onAccess(access, read, ({ batch: { site, value }, sites: { width, unit } }, i) => {
    const size = width[site[i]];
    return size > 0 && value[i] < address + length && value[i] + size > address && unit[site[i]] !== other;
  });
}

/** Just after each instruction that uses a register, numbered as in the columns of `Sites`. */
export function onRegister(register: number, access: Access, read: () => unknown): Trigger {
  return onAccess(access, read, ({ batch, sites: { rd, rs1, rs2, rs3 } }, i) => {
    const site = batch.site[i];
    if (access !== 'read' && rd[site] === register) return true;
    return access !== 'write' && (rs1[site] === register || rs2[site] === register || rs3[site] === register);
  });
}

/** Just after each of the steps that `scan` marks, if it changed what `read` gives. */
export function onChange(scan: Trigger['scan'], read: () => unknown): Trigger {
  let before: unknown;
  return {
    scan,
    after: true,
    prepare: () => (before = read()),
    holds: (facts) => facts === ACCESSED || !Object.is(read(), before),
  };
}

/** Marks the branches and jumps. */
export function scanTransfers({ batch: { count, site }, sites }: Stretch, mark: Mark): void {
  for (let i = 0; i < count; i++) {
    if (isOwnTransfer(sites, site[i])) mark(i);
  }
}

/** No batch tells what an environment call writes, so those stop only if they change the value. */
function onAccess(
  access: Access,
  read: () => unknown,
  touches: (stretch: Stretch, index: number) => boolean,
): Trigger {
  return onChange((stretch, mark) => {
    const { batch, sites } = stretch;
    for (let i = 0; i < batch.count; i++) {
      const bits = sites.bits[batch.site[i]];
      if (touches(stretch, i)) mark(i, ACCESSED);
      else if (access !== 'read' && (bits === ECALL || isEbreak(bits))) mark(i);
    }
  }, read);
}
