import { type Instruction, type Row, rows, RV32, RV64 } from '../instruction';
import type { Slot } from '../operands';
import { FLOAT } from './float';
import { INTEGER } from './integer';

/** In place of a meaning each row has its expansion. Where two rows fit, assemblers take the earlier. */
// prettier-ignore
const ROWS: readonly Row[] = [
  ['c.addi4spn', 0x0000, 'cRdLow, cSp, cLocal',         'addi rd, x2, imm'],
  ['c.fld',      0x2000, 'cFdLow, cDouble(cRs1High)',   'fld rd, imm(rs1)'],
  ['c.lw',       0x4000, 'cRdLow, cWord(cRs1High)',     'lw rd, imm(rs1)'],
  ['c.flw',      0x6000, 'cFdLow, cWord(cRs1High)',     'flw rd, imm(rs1)', RV32],
  ['c.ld',       0x6000, 'cRdLow, cDouble(cRs1High)',   'ld rd, imm(rs1)', RV64],
  ['c.fsd',      0xa000, 'cFs2Low, cDouble(cRs1High)',  'fsd rs2, imm(rs1)'],
  ['c.sw',       0xc000, 'cRs2Low, cWord(cRs1High)',    'sw rs2, imm(rs1)'],
  ['c.fsw',      0xe000, 'cFs2Low, cWord(cRs1High)',    'fsw rs2, imm(rs1)', RV32],
  ['c.sd',       0xe000, 'cRs2Low, cDouble(cRs1High)',  'sd rs2, imm(rs1)', RV64],
  ['c.nop',      0x0001, '',                            'addi x0, x0, 0'],
  ['c.addi',     0x0001, 'rd, cImm',                    'addi rd, rd, imm'],
  ['c.jal',      0x2001, 'cJump',                       'jal x1, imm', RV32],
  ['c.addiw',    0x2001, 'cRdNonzero, cImm',            'addiw rd, rd, imm', RV64],
  ['c.li',       0x4001, 'rd, cImm',                    'addi rd, x0, imm'],
  ['c.addi16sp', 0x6101, 'cRdSp, cFrame',               'addi x2, x2, imm'],
  ['c.lui',      0x6001, 'cRdNotSp, cUpper',            'lui rd, imm'],
  ['c.srli',     0x8001, 'cRdHigh, cShamt',             'srli rd, rd, imm'],
  ['c.srai',     0x8401, 'cRdHigh, cShamt',             'srai rd, rd, imm'],
  ['c.andi',     0x8801, 'cRdHigh, cImm',               'andi rd, rd, imm'],
  ['c.sub',      0x8c01, 'cRdHigh, cRs2Low',            'sub rd, rd, rs2'],
  ['c.xor',      0x8c21, 'cRdHigh, cRs2Low',            'xor rd, rd, rs2'],
  ['c.or',       0x8c41, 'cRdHigh, cRs2Low',            'or rd, rd, rs2'],
  ['c.and',      0x8c61, 'cRdHigh, cRs2Low',            'and rd, rd, rs2'],
  ['c.subw',     0x9c01, 'cRdHigh, cRs2Low',            'subw rd, rd, rs2', RV64],
  ['c.addw',     0x9c21, 'cRdHigh, cRs2Low',            'addw rd, rd, rs2', RV64],
  ['c.j',        0xa001, 'cJump',                       'jal x0, imm'],
  ['c.beqz',     0xc001, 'cRs1High, cBranch',           'beq rs1, x0, imm'],
  ['c.bnez',     0xe001, 'cRs1High, cBranch',           'bne rs1, x0, imm'],
  ['c.slli',     0x0002, 'rd, cShamt',                  'slli rd, rd, imm'],
  ['c.fldsp',    0x2002, 'fd, cLoadDoubleSp(cSp)',      'fld rd, imm(x2)'],
  ['c.lwsp',     0x4002, 'cRdNonzero, cLoadWordSp(cSp)', 'lw rd, imm(x2)'],
  ['c.flwsp',    0x6002, 'fd, cLoadWordSp(cSp)',        'flw rd, imm(x2)', RV32],
  ['c.ldsp',     0x6002, 'cRdNonzero, cLoadDoubleSp(cSp)', 'ld rd, imm(x2)', RV64],
  ['c.jr',       0x8002, 'cRs1',                        'jalr x0, 0(rs1)'],
  ['c.mv',       0x8002, 'rd, cRs2Nonzero',             'add rd, x0, rs2'],
  ['c.ebreak',   0x9002, '',                            'ebreak'],
  ['c.jalr',     0x9002, 'cRs1',                        'jalr x1, 0(rs1)'],
  ['c.add',      0x9002, 'rd, cRs2Nonzero',             'add rd, rd, rs2'],
  ['c.fsdsp',    0xa002, 'cFs2, cStoreDoubleSp(cSp)',   'fsd rs2, imm(x2)'],
  ['c.swsp',     0xc002, 'cRs2, cStoreWordSp(cSp)',     'sw rs2, imm(x2)'],
  ['c.fswsp',    0xe002, 'cFs2, cStoreWordSp(cSp)',     'fsw rs2, imm(x2)', RV32],
  ['c.sdsp',     0xe002, 'cRs2, cStoreDoubleSp(cSp)',   'sd rs2, imm(x2)', RV64],
];

const FULL_SIZE = new Map([...INTEGER, ...FLOAT].map((row) => [row.mnemonic, row]));

export const COMPRESSED: readonly Instruction[] = ROWS.map(
  ([mnemonic, match, syntax, expansion, details]) => {
    const [name, ...words] = expansion.match(/\w+/g)!;
    const row = FULL_SIZE.get(name)!;
    const sources = words.map((word) =>
      /^x?\d+$/.test(word) ? Number(word.replace('x', '')) : (word as Slot),
    );
    const extension = row.extension === 'f' ? 'zcf' : row.extension === 'd' ? 'zcd' : 'c';
    const meaning = `${row.meaning.split(':')[0]}: the 16-bit form of ${expansion}`;
    const [compressed] = rows(extension, row.unit, [
      [mnemonic, match, syntax, meaning, { ...details, width: row.width }],
    ]);
    return { ...compressed, expansion: { row, sources } };
  },
);
