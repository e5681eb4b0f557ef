import { type Instruction, type Row, rows, RV64, Unit } from '../instruction';

const AMO = 'rd, rs2, (rs1)';
const amo = (effect: string): string => `Atomically load rd from the address in rs1 and store ${effect}`;

// prettier-ignore
const OPERATIONS: readonly Row[] = [
  ['lr',      0x1000002f, 'rd, (rs1)', 'Load rd from the address in rs1 and reserve that address'],
  ['sc',      0x1800002f, AMO, 'Store rs2 at the address in rs1 if it is still reserved; rd = 0 if so, else 1'],
  ['amoswap', 0x0800002f, AMO, amo('rs2')],
  ['amoadd',  0x0000002f, AMO, amo('that value + rs2')],
  ['amoxor',  0x2000002f, AMO, amo('that value ^ rs2')],
  ['amoand',  0x6000002f, AMO, amo('that value & rs2')],
  ['amoor',   0x4000002f, AMO, amo('that value | rs2')],
  ['amomin',  0x8000002f, AMO, amo('the lesser of that value and rs2, signed')],
  ['amomax',  0xa000002f, AMO, amo('the greater of that value and rs2, signed')],
  ['amominu', 0xc000002f, AMO, amo('the lesser of that value and rs2, unsigned')],
  ['amomaxu', 0xe000002f, AMO, amo('the greater of that value and rs2, unsigned')],
];

/** By the value of bits 26 and 25. */
const ORDERINGS = ['', '.rl', '.aq', '.aqrl'];

/** Each operation on words and double-words, in each memory ordering. */
export const ATOMIC: readonly Instruction[] = rows(
  'a',
  Unit.Atomic,
  OPERATIONS.flatMap(([name, match, syntax, meaning]) =>
    ORDERINGS.flatMap((suffix, ordering): Row[] => [
      [`${name}.w${suffix}`, match | (ordering << 25) | 0x2000, syntax, `${meaning} (32 bits)`, { width: 4 }],
      [
        `${name}.d${suffix}`,
        match | (ordering << 25) | 0x3000,
        syntax,
        `${meaning} (64 bits)`,
        { width: 8, ...RV64 },
      ],
    ]),
  ),
);
