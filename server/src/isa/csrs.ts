export interface Csr {
  readonly name: string;
  readonly number: number;
  readonly meaning: string;
  /** 32 for the upper halves that only RV32 has. */
  readonly xlen?: 32;
}

/** What each trap-handling mode has, by offset from its `status`. */
const TRAP_CSRS = [
  ['status', 0x00, 'interrupt enables and other state'],
  ['ie', 0x04, 'which interrupts are enabled'],
  ['tvec', 0x05, 'address of the trap handler'],
  ['scratch', 0x40, 'spare register for the trap handler'],
  ['epc', 0x41, 'address of the instruction that trapped'],
  ['cause', 0x42, 'cause of the latest trap'],
  ['tval', 0x43, 'address or instruction at fault in the latest trap'],
  ['ip', 0x44, 'which interrupts are pending'],
] as const;

export const CSRS: readonly Csr[] = [
  csr('fflags', 0x001, 'Floating-point exceptions raised so far: NV, DZ, OF, UF, NX'),
  csr('frm', 0x002, 'Floating-point rounding mode, for instructions that name none'),
  csr('fcsr', 0x003, 'Floating-point control and status: frm and fflags together'),
  ...wide('cycle', 0xc00, 'Clock cycles so far'),
  ...wide('time', 0xc01, 'The timer, which counts instructions'),
  ...wide('instret', 0xc02, 'Instructions retired so far'),
  ...trapCsrs('m', 0x300, 'Machine mode'),
  csr('misa', 0x301, 'The register width and the extensions'),
  csr('medeleg', 0x302, 'Exceptions that supervisor mode handles'),
  csr('mideleg', 0x303, 'Interrupts that supervisor mode handles'),
  csr('mcounteren', 0x306, 'Counters that supervisor mode may read'),
  ...wide('menvcfg', 0x30a, 'Features enabled below machine mode'),
  { ...csr('mstatush', 0x310, 'Upper 32 bits of mstatus'), xlen: 32 },
  csr('mcountinhibit', 0x320, 'Counters that are stopped'),
  ...wide('mcycle', 0xb00, 'Clock cycles so far, writable'),
  ...wide('minstret', 0xb02, 'Instructions retired so far, writable'),
  csr('mvendorid', 0xf11, 'Vendor of the core'),
  csr('marchid', 0xf12, 'Microarchitecture of the core'),
  csr('mimpid', 0xf13, 'Version of the core'),
  csr('mhartid', 0xf14, 'Number of this hardware thread'),
  csr('mconfigptr', 0xf15, 'Address of a description of the platform'),
  ...trapCsrs('s', 0x100, 'Supervisor mode'),
  csr('scounteren', 0x106, 'Counters that user mode may read'),
  csr('senvcfg', 0x10a, 'Features enabled in user mode'),
  csr('satp', 0x180, 'Address translation: the mode and the root page table'),
  ...trapCsrs('u', 0x000, 'User level, as in RARS'),
  ...series(3, 31, (n) => {
    const meaning = n === 3 ? 'Mispredicted branches and jumps so far' : 'Performance counter, always 0';
    return [
      ...wide(`hpmcounter${n}`, 0xc00 + n, meaning),
      ...wide(`mhpmcounter${n}`, 0xb00 + n, meaning),
      csr(`mhpmevent${n}`, 0x320 + n, `Event selector for mhpmcounter${n}`),
    ];
  }),
  ...series(0, 15, (n) => [
    {
      ...csr(`pmpcfg${n}`, 0x3a0 + n, 'Permissions of protected memory regions'),
      xlen: n % 2 ? 32 : undefined,
    },
  ]),
  ...series(0, 63, (n) => [csr(`pmpaddr${n}`, 0x3b0 + n, 'Address of a protected memory region')]),
  csr('tselect', 0x7a0, 'Selects a debug trigger'),
  ...series(1, 3, (n) => [csr(`tdata${n}`, 0x7a0 + n, 'Data of the selected debug trigger')]),
  csr('tinfo', 0x7a4, 'Types that the selected debug trigger supports'),
  csr('tcontrol', 0x7a5, 'Enables debug triggers in machine mode'),
  csr('dcsr', 0x7b0, 'Debug mode: control and status'),
  csr('dpc', 0x7b1, 'Debug mode: address to resume at'),
  ...series(0, 1, (n) => [csr(`dscratch${n}`, 0x7b2 + n, 'Debug mode: spare register')]),
];

export const CSR_BY_NUMBER: ReadonlyMap<number, Csr> = new Map(CSRS.map((entry) => [entry.number, entry]));

/** By lower-case name, older names included. */
export const CSR_BY_NAME: ReadonlyMap<string, Csr> = new Map([
  ...CSRS.map((entry): [string, Csr] => [entry.name, entry]),
  ...Object.entries({ sptbr: 0x180, mbadaddr: 0x343, sbadaddr: 0x143, ubadaddr: 0x043, dscratch: 0x7b2 }).map(
    ([name, number]): [string, Csr] => [name, CSR_BY_NUMBER.get(number)!],
  ),
]);

function csr(name: string, number: number, meaning: string): Csr {
  return { name, number, meaning };
}

/** A 64-bit CSR and its upper half. */
function wide(name: string, number: number, meaning: string): Csr[] {
  const upper = number + (number >= 0xb00 ? 0x80 : 0x10);
  return [csr(name, number, meaning), { ...csr(`${name}h`, upper, `Upper 32 bits of ${name}`), xlen: 32 }];
}

function trapCsrs(prefix: string, base: number, mode: string): Csr[] {
  return TRAP_CSRS.map(([name, offset, meaning]) => csr(prefix + name, base + offset, `${mode}: ${meaning}`));
}

function series(first: number, last: number, make: (n: number) => Csr[]): Csr[] {
  return Array.from({ length: last - first + 1 }, (_, i) => make(first + i)).flat();
}
