import { describe, expect, test } from 'vitest';
import { EXIT } from '../support/programs';
import { run } from './support/run';

// Small rules of the ISA manuals that ordinary programs never meet.

const [USER, SUPERVISOR, MACHINE] = [0, 1, 3];
const [MPRV, SUM, TVM, TW, TSR] = [17, 18, 20, 21, 22].map((bit) => 2 ** bit);
const [ILLEGAL, BREAKPOINT, CALL, FETCH_PAGE_FAULT, LOAD_PAGE_FAULT] = [2, 3, 8, 12, 13];

/** Runs RV64 code up to its first trap into machine mode, at the latest an `ecall` at its end. s0 points to data. */
function untilTrap(body: string, inHandler = '') {
  const { x, stop } = run(
    `_start: la s0, data; la t0, handler; csrw mtvec, t0
             ${body}
             ecall
    handler: csrr s10, mcause; csrr s11, mstatus; ${inHandler}
             csrw mtvec, zero; csrw mstatus, zero
             ${EXIT}
             .data
             .balign 4096
    data:    .zero 4096`,
    { march: 'rv64g', textBase: '0x80000000', dataBase: '0x80010000' },
  );
  expect(stop?.reason).toBe('exit');
  return { x, cause: Number(BigInt.asUintN(63, x('s10'))), status: Number(BigInt.asUintN(32, x('s11'))) };
}

const enter = (mode: number, status = 0) =>
  `la t0, 1f; csrw mepc, t0; li t0, ${(mode << 11) + status}; csrw mstatus, t0; mret\n1:`;

describe('atomics', () => {
  test('a reservation serves one sc', () => {
    const { x } = untilTrap('lr.w a1, (s0); sc.w a1, s0, (s0); sc.w a2, zero, (s0)');
    expect([x('a1'), x('a2')]).toEqual([0n, 1n]);
  });

  test('a trap ends a reservation', () => {
    expect(untilTrap('lr.w a1, (s0)', 'sc.w a1, s0, (s0)').x('a1')).toBe(1n);
  });

  test.each([
    ['amomin.w', 0x1_0000_0003, 3n],
    ['amomax.w', 0xffff_ffff, 5n],
    ['amomaxu.w', 0x1_0000_0003, 5n],
  ])('%s of 5 and %d ignores the upper half of its operand', (name, operand, stored) => {
    const body = `li t0, 5; sw t0, 0(s0); li t0, ${operand}; ${name} zero, t0, (s0); lw a1, 0(s0)`;
    expect(untilTrap(body).x('a1')).toBe(stored);
  });
});

describe('traps', () => {
  test('one from machine mode is never delegated', () => {
    expect(untilTrap('la t0, 1f; csrw stvec, t0; csrwi medeleg, 8; ebreak\n1:').cause).toBe(BREAKPOINT);
  });

  test('an exception goes to the base of a table of vectors', () => {
    expect(untilTrap('csrsi mtvec, 1; ebreak').cause).toBe(BREAKPOINT);
  });

  test('a software interrupt comes before the timer', () => {
    // mtimecmp starts at 0, so the timer is pending too.
    const body = 'li t0, 0x2000000; li t1, 1; sw t1, 0(t0); li t0, 0x88; csrw mie, t0; csrsi mstatus, 8';
    expect(untilTrap(body).cause).toBe(3);
  });

  test('mret clears MPRV only when it leaves machine mode', () => {
    const kept = [USER, SUPERVISOR, MACHINE].map((mode) => untilTrap(enter(mode, MPRV)).status & MPRV);
    expect(kept).toEqual([0, 0, MPRV]);
  });

  test.each([
    ['la t0, 2f; csrw sepc, t0; li t0, 256; csrs sstatus, t0; sret\n2:', TSR],
    ['sfence.vma', TVM],
    ['csrr a1, satp', TVM],
    ['wfi', TW],
  ])('mstatus can deny %j to supervisor mode', (text, bit) => {
    const causes = [0, bit].map((status) => untilTrap(`${enter(SUPERVISOR, status)} ${text}`).cause);
    expect(causes).toEqual([CALL + SUPERVISOR, ILLEGAL]);
  });
});

describe('CSRs', () => {
  test('csrrs writes unless its source is x0, even if that holds 0', () => {
    const causes = ['zero', 't1'].map((source) => untilTrap(`li t1, 0; csrrs a1, instret, ${source}`).cause);
    expect(causes).toEqual([CALL + MACHINE, ILLEGAL]);
  });

  test.each([
    ['mcounteren', USER, ILLEGAL],
    ['scounteren', USER, ILLEGAL],
    ['mcounteren', SUPERVISOR, ILLEGAL],
    ['scounteren', SUPERVISOR, CALL + SUPERVISOR],
  ])('with %s clear, reading a counter in mode %i ends in cause %i', (csr, mode, cause) => {
    expect(untilTrap(`csrw ${csr}, zero; ${enter(mode)} rdinstret a1`).cause).toBe(cause);
  });

  test('the lowest bit of mepc is 0', () => {
    expect(untilTrap('csrwi mepc, 7; csrr a1, mepc').x('a1')).toBe(6n);
  });
});

describe('Sv39', () => {
  const [VALID_RWX, USER_PAGE, ACCESSED, DIRTY] = [0x0f, 0x10, 0x40, 0x80];
  const FRAME = 0x80000000 / 4;
  /** Supervisor code in a one-to-one gigapage, with `leaf` as the entry of the gigapage at address 0. */
  const paged = (leaf: number, body: string, status = 0) =>
    untilTrap(
      `li t0, ${FRAME + VALID_RWX}; sd t0, 16(s0); li t0, ${leaf}; sd t0, 0(s0)
       srli t0, s0, 12; li t1, 8 << 60; or t0, t0, t1; csrw satp, t0
       ${enter(SUPERVISOR, status)} ${body}`,
      'ld a1, 0(s0)',
    );

  test('a superpage must be aligned', () => {
    const causes = [0, 1 << 10].map((off) => paged(FRAME + off + VALID_RWX, 'lw a1, 0(zero)').cause);
    expect(causes).toEqual([CALL + SUPERVISOR, LOAD_PAGE_FAULT]);
  });

  test('SUM lets supervisor mode read a user page, but never run it', () => {
    const cause = (body: string, status: number) => paged(FRAME + VALID_RWX + USER_PAGE, body, status).cause;
    expect(cause('lw a1, 0(zero)', 0)).toBe(LOAD_PAGE_FAULT);
    expect(cause('lw a1, 0(zero)', SUM)).toBe(CALL + SUPERVISOR);
    expect(cause('jr zero', SUM)).toBe(FETCH_PAGE_FAULT);
  });

  test('a load marks its page accessed, and a store dirty too', () => {
    const marks = ['lw', 'sw'].map((name) => paged(FRAME + VALID_RWX, `${name} a1, 0(zero)`).x('a1') & 0xc0n);
    expect(marks.map(Number)).toEqual([ACCESSED, ACCESSED + DIRTY]);
  });
});
