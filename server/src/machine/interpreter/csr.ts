import { hex } from '../../base/numbers';
import { CSR_BY_NAME, CSR_BY_NUMBER } from '../../isa/csrs';
import type { Decoded } from '../../isa/decode';
import type { Instruction } from '../../isa/instruction';
import { illegal } from '../faults';
import type { Hart } from '../hart';
import { Mode, MODE_NAMES, Status } from '../privileged/control-state';
import { Counter, discountWriter } from '../privileged/counters';
import { counterOf } from '../privileged/csr-file';
import type { Execute } from './execute';
import { requireFloat } from './float';

const [FFLAGS, FCSR, SATP, MCOUNTINHIBIT] = ['fflags', 'fcsr', 'satp', 'mcountinhibit'].map(
  (name) => CSR_BY_NAME.get(name)!.number,
);

export function csrInstruction({ mnemonic }: Instruction): Execute {
  const action = mnemonic[4];
  const immediate = mnemonic.endsWith('i');
  return (hart, instruction) => {
    const { rd, rs1, imm, csr } = instruction;
    const old = hart.getCsr(csr);
    if (old === undefined)
      throw illegal(instruction, `there is no CSR ${nameOf(csr)} on this RV${hart.xlen} hart`);
    checkAccess(hart, instruction);
    const counter = counterOf(csr);
    if (counter === Counter.Cycle || counter === Counter.Mispredicts || csr === MCOUNTINHIBIT)
      hart.startBatch();
    if (action === 'w' || (immediate ? imm : rs1) !== 0) {
      const operand = immediate ? BigInt(imm) : hart.getX(rs1);
      const value = action === 'w' ? operand : action === 's' ? old | operand : old & ~operand;
      if (!hart.setCsr(csr, value)) throw illegal(instruction, `${nameOf(csr)} is read-only`);
      if (counter !== undefined) discountWriter(hart, counter);
    }
    hart.setX(rd, old);
  };
}

function checkAccess(hart: Hart, instruction: Decoded): void {
  const { csr } = instruction;
  const { mode, status, mcounteren, scounteren } = hart.control;
  if (csr >= FFLAGS && csr <= FCSR) requireFloat(hart, instruction);
  if (mode === Mode.Machine) return;
  const counter = counterOf(csr);
  const enabled = mode === Mode.User ? mcounteren & scounteren : mcounteren;
  const isDenied =
    mode < ((csr >> 8) & 3) ||
    (csr === SATP && status & Status.Tvm) ||
    (counter !== undefined && !(enabled & (1 << counter)));
  if (isDenied) throw illegal(instruction, `${MODE_NAMES[mode]} mode may not use ${nameOf(csr)}`);
}

function nameOf(csr: number): string {
  return CSR_BY_NUMBER.get(csr)?.name ?? hex(csr);
}
