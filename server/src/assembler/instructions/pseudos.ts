import type { Xlen } from '../../isa/operands';
import type { Clue } from '../dialects/evidence';

/** One way to write a pseudo-instruction, or another way to write a real one. */
export interface Pseudo extends Details {
  readonly mnemonic: string;
  /** Such as "rd, imm". Names starting with r are integer registers, and with f floating-point ones. */
  readonly syntax: string;
  /** The real instructions, with "; " between them. Empty where they depend on the value, as for `li`. */
  readonly expansion: string;
  readonly meaning: string;
}

interface Details {
  readonly xlen?: Xlen;
  /** Used only where the ISA string names this extension, or only where it does not. */
  readonly with?: string;
  readonly without?: string;
  /** Whether GNU as leaves it uncompressed. It also does so with all that has `%pcrel_hi`. */
  readonly uncompressed?: boolean;
  /** Which course simulator it comes from, if GNU as lacks it. */
  readonly clue?: Clue;
  /** Whether `imm` must be a known 12-bit constant. The form is then too odd to suggest in a message. */
  readonly odd?: boolean;
}

type Row = readonly [mnemonic: string, syntax: string, expansion: string, meaning: string, details?: Details];

const FULL: Details = { uncompressed: true };
const RV32: Details = { xlen: 32 };
const RARS: Details = { clue: 'rars' };
const VENUS: Details = { clue: 'venus' };
const RIPES: Details = { clue: 'ripes' };
const HIGH = '%pcrel_hi(symbol)';
const LOW = '%pcrel_lo(symbol)';

// prettier-ignore
const BASIC: Row[] = [
  ['nop',   '',           'addi zero, zero, 0', 'Do nothing'],
  ['li',    'rd, imm',    '',                   'Load a constant: rd = imm, in as few instructions as it takes'],
  ['la',    'rd, symbol', '',                   'Load an address: rd = symbol; through the global offset table after .option pic'],
  ['lla',   'rd, symbol', '',                   'Load a local address: rd = symbol, relative to the pc'],
  ['mv',    'rd, rs',     'addi rd, rs, 0',     'Copy a register: rd = rs'],
  ['move',  'rd, rs',     'addi rd, rs, 0',     'Copy a register: rd = rs'],
  ['not',   'rd, rs',     'xori rd, rs, -1',    'Invert every bit: rd = ~rs'],
  ['neg',   'rd, rs',     'sub rd, zero, rs',   'Negate: rd = -rs'],
  ['negw',  'rd, rs',     'subw rd, zero, rs',  'Negate a word: rd = -rs, in 32 bits'],
  ['seqz',  'rd, rs',     'sltiu rd, rs, 1',    'Set if zero: rd = rs == 0'],
  ['snez',  'rd, rs',     'sltu rd, zero, rs',  'Set if not zero: rd = rs != 0'],
  ['sltz',  'rd, rs',     'slt rd, rs, zero',   'Set if negative: rd = rs < 0'],
  ['sgtz',  'rd, rs',     'slt rd, zero, rs',   'Set if positive: rd = rs > 0'],
  ['sgt',   'rd, rs, rt', 'slt rd, rt, rs',     'Set if greater: rd = rs > rt, signed'],
  ['sgtu',  'rd, rs, rt', 'sltu rd, rt, rs',    'Set if greater, unsigned: rd = rs > rt'],
  ['seq',   'rd, rs, rt', 'sub rd, rs, rt; sltiu rd, rd, 1',   'Set if equal: rd = rs == rt', VENUS],
  ['sne',   'rd, rs, rt', 'sub rd, rs, rt; sltu rd, zero, rd', 'Set if not equal: rd = rs != rt', VENUS],
  ['sge',   'rd, rs, rt', 'slt rd, rs, rt; xori rd, rd, 1',    'Set if greater or equal: rd = rs >= rt, signed', VENUS],
  ['sgeu',  'rd, rs, rt', 'sltu rd, rs, rt; xori rd, rd, 1',   'Set if greater or equal, unsigned: rd = rs >= rt', VENUS],
  ['sle',   'rd, rs, rt', 'slt rd, rt, rs; xori rd, rd, 1',    'Set if less or equal: rd = rs <= rt, signed', VENUS],
  ['sleu',  'rd, rs, rt', 'sltu rd, rt, rs; xori rd, rd, 1',   'Set if less or equal, unsigned: rd = rs <= rt', VENUS],
  ['zext.b', 'rd, rs',    'andi rd, rs, 255',   'Zero-extend a byte: rd = the low 8 bits of rs'],
  ['sext.w', 'rd, rs',    'addiw rd, rs, 0',    'Sign-extend a word: rd = the low 32 bits of rs'],
  ['zext.w', 'rd, rs',    'add.uw rd, rs, zero', 'Zero-extend a word: rd = the low 32 bits of rs', { with: 'zba' }],
  ['zext.w', 'rd, rs',    'slli rd, rs, 32; srli rd, rd, 32', 'Zero-extend a word: rd = the low 32 bits of rs', { xlen: 64, without: 'zba' }],
  ['la.tls.ie', 'rd, symbol', '', "Load a thread-local symbol's offset from tp"],
  ['la.tls.gd', 'rd, symbol', `auipc rd, %tls_gd_pcrel_hi(symbol); addi rd, rd, ${LOW}`, 'Load the argument that makes __tls_get_addr find a thread-local symbol'],
  ['add',   'rd, rs, rt, note', 'add rd, rs, rt', "Add tp to a thread-local symbol's offset; the note is %tprel_add(symbol)", FULL],
];

// prettier-ignore
const CONTROL: Row[] = [
  ['beqz', 'rs, target',     'beq rs, zero, target', 'Branch if zero: rs == 0'],
  ['bnez', 'rs, target',     'bne rs, zero, target', 'Branch if not zero: rs != 0'],
  ['blez', 'rs, target',     'bge zero, rs, target', 'Branch if zero or negative: rs <= 0'],
  ['bgez', 'rs, target',     'bge rs, zero, target', 'Branch if zero or positive: rs >= 0'],
  ['bltz', 'rs, target',     'blt rs, zero, target', 'Branch if negative: rs < 0'],
  ['bgtz', 'rs, target',     'blt zero, rs, target', 'Branch if positive: rs > 0'],
  ['bgt',  'rs, rt, target', 'blt rt, rs, target',   'Branch if greater: rs > rt, signed'],
  ['ble',  'rs, rt, target', 'bge rt, rs, target',   'Branch if less or equal: rs <= rt, signed'],
  ['bgtu', 'rs, rt, target', 'bltu rt, rs, target',  'Branch if greater, unsigned: rs > rt'],
  ['bleu', 'rs, rt, target', 'bgeu rt, rs, target',  'Branch if less or equal, unsigned: rs <= rt'],
  ['j',    'target',         'jal zero, target',     'Jump to the target'],
  ['b',    'target',         'jal zero, target',     'Jump to the target', RARS],
  ['jal',  'target',         'jal ra, target',       'Call: ra = the next address, then go to the target', FULL],
  ['ret',  '',               'jalr zero, 0(ra)',     'Return: go to the address in ra'],
  ['jr',   'rs',             'jalr zero, 0(rs)',     'Jump to the address in rs'],
  ['jr',   'imm(rs)',        'jalr zero, imm(rs)',   'Jump to the address rs + imm', FULL],
  ['jr',   'rs, imm',        'jalr zero, imm(rs)',   'Jump to the address rs + imm', FULL],
  ['jalr', 'rs',             'jalr ra, 0(rs)',       'Call the address in rs'],
  ['jalr', 'imm(rs)',        'jalr ra, imm(rs)',     'Call the address rs + imm', FULL],
  ['jalr', 'rd, rs',         'jalr rd, 0(rs)',       'Jump and link: rd = the next address, then go to rs', FULL],
  ['jalr', 'rs, imm',        'jalr ra, imm(rs)',     'Call the address rs + imm', FULL],
  ['jalr', 'rd, rs, imm',    'jalr rd, imm(rs)',     'Jump and link: rd = the next address, then go to rs + imm', FULL],
  ['call', 'symbol',         `auipc ra, ${HIGH}; jalr ra, ${LOW}(ra)`,   'Call a function at any distance'],
  ['call', 'rd, symbol',     `auipc t1, ${HIGH}; jalr rd, ${LOW}(t1)`,   'Call a function at any distance, linking in rd; overwrites t1'],
  ['tail', 'symbol',         `auipc t1, ${HIGH}; jalr zero, ${LOW}(t1)`, 'Jump to a function at any distance; overwrites t1'],
  ['jump', 'symbol, rt',     `auipc rt, ${HIGH}; jalr zero, ${LOW}(rt)`, 'Jump any distance; overwrites rt'],
];

// prettier-ignore
const SYSTEM: Row[] = [
  ['csrr',     'rd, csr',  'csrrs rd, csr, zero',    'Read a CSR: rd = csr'],
  ['frcsr',    'rd',       'csrrs rd, fcsr, zero',   'Read the floating-point control and status register'],
  ['frsr',     'rd',       'csrrs rd, fcsr, zero',   'Read the floating-point control and status register'],
  ['frrm',     'rd',       'csrrs rd, frm, zero',    'Read the floating-point rounding mode'],
  ['frflags',  'rd',       'csrrs rd, fflags, zero', 'Read the floating-point exception flags'],
  ['scall',    '',         'ecall',                  'The old name of ecall'],
  ['sbreak',   '',         'ebreak',                 'The old name of ebreak'],
  ['pause',    '',         'fence w, 0',             'Hint that the program is waiting in a loop'],
  ['unimp',    '',         '',                       'An illegal instruction, which always traps'],
  ['c.unimp',  '',         '',                       'A 16-bit illegal instruction, which always traps'],
  ['c.nop',    'imm',      'c.addi zero, imm',       'Do nothing; the immediate is a hint'],
  ['fmv.x.s',  'rd, fs',   'fmv.x.w rd, fs',         'The old name of fmv.x.w'],
  ['fmv.s.x',  'fd, rs',   'fmv.w.x fd, rs',         'The old name of fmv.w.x'],
];

/** Two shifts stand in for these where there is no Zbb. */
const EXTENSIONS = ([32, 64] as const).flatMap((xlen) =>
  (
    [
      ['sext.b', 'srai', 8, 'Sign-extend a byte'],
      ['sext.h', 'srai', 16, 'Sign-extend a half-word'],
      ['zext.h', 'srli', 16, 'Zero-extend a half-word'],
    ] as const
  ).map(([mnemonic, shift, bits, what]): Row => {
    const expansion = `slli rd, rs, ${xlen - bits}; ${shift} rd, rd, ${xlen - bits}`;
    return [
      mnemonic,
      'rd, rs',
      expansion,
      `${what}: rd = the low ${bits} bits of rs`,
      { xlen, without: 'zbb' },
    ];
  }),
);

const each = (names: string, make: (name: string) => Row[]): Row[] => names.split(' ').flatMap(make);

/** The register form of these also takes a constant. */
const WITH_IMMEDIATE = each(
  'add and or xor sll srl sra slt sltu addw sllw srlw sraw ror rorw bclr bset binv bext',
  (name) => {
    const real = name === 'sltu' ? 'sltiu' : name.replace(/w?$/, (suffix) => `i${suffix}`);
    return [[name, 'rd, rs, imm', `${real} rd, rs, imm`, `The same as ${real}`]];
  },
);

// prettier-ignore
const MEMORY = [
  ...each('lb lbu lh lhu lw lwu ld', (name) => [
    [name, 'rd, symbol', `auipc rd, ${HIGH}; ${name} rd, ${LOW}(rd)`, 'Load from the address of a symbol'],
  ]),
  ...each('sb sh sw sd', (name) => [
    [name, 'rs, symbol, rt', `auipc rt, ${HIGH}; ${name} rs, ${LOW}(rt)`, 'Store at the address of a symbol; overwrites rt'],
    [name, 'rs, imm', `${name} rs, imm(zero)`, 'Store at an address from -2048 to 2047, as in RARS', { ...RARS, odd: true }],
    [name, 'rs, imm(rb), rt', `${name} rs, imm(rb)`, 'Ripes takes a spare register, and leaves it alone', { ...RIPES, odd: true }],
  ]),
  ...each('flw fld', (name) => [
    [name, 'fd, symbol, rt', `auipc rt, ${HIGH}; ${name} fd, ${LOW}(rt)`, 'Load from the address of a symbol; overwrites rt'],
  ]),
  ...each('fsw fsd', (name) => [
    [name, 'fs, symbol, rt', `auipc rt, ${HIGH}; ${name} fs, ${LOW}(rt)`, 'Store at the address of a symbol; overwrites rt'],
  ]),
];

// prettier-ignore
const RIPES_COMPRESSED: Row[] = [
  ['c.addi4spn', 'rd, imm',     'c.addi4spn rd, sp, imm', 'Ripes leaves out the sp', RIPES],
  ['c.addi16sp', 'imm',         'c.addi16sp sp, imm',     'Ripes leaves out the sp', RIPES],
  ...each('c.lw c.sw c.ld c.sd', (name) => [
    [name,        'rd, rs, imm', `${name} rd, imm(rs)`,   'Ripes writes the offset last', RIPES],
    [`${name}sp`, 'rd, imm',     `${name}sp rd, imm(sp)`, 'Ripes leaves out the sp', RIPES],
  ]),
];

// prettier-ignore
const FLOAT = each('s d', (p) => [
  [`fmv.${p}`,  'fd, fs',     `fsgnj.${p} fd, fs, fs`,  'Copy a floating-point register: fd = fs'],
  [`fneg.${p}`, 'fd, fs',     `fsgnjn.${p} fd, fs, fs`, 'Negate: fd = -fs'],
  [`fabs.${p}`, 'fd, fs',     `fsgnjx.${p} fd, fs, fs`, 'Absolute value: fd = |fs|'],
  [`fgt.${p}`,  'rd, fs, ft', `flt.${p} rd, ft, fs`,    'Set if greater: rd = fs > ft'],
  [`fge.${p}`,  'rd, fs, ft', `fle.${p} rd, ft, fs`,    'Set if greater or equal: rd = fs >= ft'],
]);

/** These are exact, so GNU as takes no rounding mode for them. RARS does. */
// prettier-ignore
const EXACT_CONVERSIONS = each('fcvt.d.s fcvt.d.w fcvt.d.wu', (name) => {
  const source = name.endsWith('s') ? 'fs' : 'rs';
  return [[name, `fd, ${source}, mode`, `${name} fd, ${source}`, 'The conversion is exact, so the rounding mode has no effect']];
});

// prettier-ignore
const CSR_ACCESS = [
  ...Object.entries({ w: 'Write a CSR: csr =', s: 'Set bits of a CSR: csr |=', c: 'Clear bits of a CSR: csr &= ~' }).flatMap(
    ([op, what]): Row[] => [
      [`csr${op}`,  'csr, rs',      `csrr${op} zero, csr, rs`,   `${what} rs`],
      [`csr${op}`,  'rs, csr',      `csrr${op} zero, csr, rs`,   `${what} rs`, RARS],
      [`csr${op}`,  'csr, imm',     `csrr${op}i zero, csr, imm`, `${what} imm`],
      [`csr${op}i`, 'csr, imm',     `csrr${op}i zero, csr, imm`, `${what} imm`],
      [`csrr${op}`, 'rd, csr, imm', `csrr${op}i rd, csr, imm`,   `The same as csrr${op}i`],
    ],
  ),
  ...Object.entries({ fscsr: 'fcsr', fssr: 'fcsr', fsrm: 'frm', fsflags: 'fflags' }).flatMap(([name, csr]): Row[] => [
    [name, 'rs',     `csrrw zero, ${csr}, rs`, `Write ${csr}: ${csr} = rs`],
    [name, 'rd, rs', `csrrw rd, ${csr}, rs`,   `Swap ${csr}: rd = ${csr}, ${csr} = rs`],
  ]),
  ...Object.entries({ fsrmi: 'frm', fsflagsi: 'fflags' }).flatMap(([name, csr]): Row[] => [
    [name, 'imm',     `csrrwi zero, ${csr}, imm`, `Write ${csr}: ${csr} = imm`],
    [name, 'rd, imm', `csrrwi rd, ${csr}, imm`,   `Swap ${csr}: rd = ${csr}, ${csr} = imm`],
  ]),
  ...each('cycle time instret', (counter) => [
    [`rd${counter}`,  'rd', `csrrs rd, ${counter}, zero`,  `Read the ${counter} counter`],
    [`rd${counter}h`, 'rd', `csrrs rd, ${counter}h, zero`, `Read the upper 32 bits of the ${counter} counter`, RV32],
  ]),
];

export const PSEUDOS: readonly Pseudo[] = [
  BASIC,
  CONTROL,
  EXTENSIONS,
  WITH_IMMEDIATE,
  MEMORY,
  FLOAT,
  EXACT_CONVERSIONS,
  SYSTEM,
  CSR_ACCESS,
  RIPES_COMPRESSED,
]
  .flat()
  .map(([mnemonic, syntax, expansion, meaning, details]) => ({
    mnemonic,
    syntax,
    expansion,
    meaning,
    ...details,
  }));
