import { type Instruction, rows, Unit } from '../instruction';

/** Zicsr, Zifencei and the privileged instructions. */
// prettier-ignore
export const SYSTEM: readonly Instruction[] = [
  ...rows('zicsr', Unit.Csr, [
    ['csrrw',  0x00001073, 'rd, csr, rs1',  'Read and write a CSR: rd = csr, csr = rs1'],
    ['csrrs',  0x00002073, 'rd, csr, rs1',  'Read a CSR and set bits: rd = csr, csr |= rs1'],
    ['csrrc',  0x00003073, 'rd, csr, rs1',  'Read a CSR and clear bits: rd = csr, csr &= ~rs1'],
    ['csrrwi', 0x00005073, 'rd, csr, uimm', 'Read and write a CSR: rd = csr, csr = imm'],
    ['csrrsi', 0x00006073, 'rd, csr, uimm', 'Read a CSR and set bits: rd = csr, csr |= imm'],
    ['csrrci', 0x00007073, 'rd, csr, uimm', 'Read a CSR and clear bits: rd = csr, csr &= ~imm'],
  ]),
  ...rows('zifencei', Unit.Fence, [
    ['fence.i', 0x0000100f, '', 'Make earlier stores visible to instruction fetch', { ignored: 0xffff8f80 }],
  ]),
  ...rows('privileged', Unit.Fence, [
    ['sfence.vma', 0x12000073, 'vaddr, asid', 'Make earlier page-table stores visible to address translation'],
  ]),
  ...rows('privileged', Unit.TrapReturn, [
    ['mret', 0x30200073, '', 'Return from a machine-mode trap, to mepc'],
    ['sret', 0x10200073, '', 'Return from a supervisor-mode trap, to sepc'],
    ['uret', 0x00200073, '', 'Return from a user-level trap, to uepc (as in RARS)'],
  ]),
  ...rows('privileged', Unit.Alu, [
    ['wfi', 0x10500073, '', 'Wait for an interrupt'],
  ]),
];
