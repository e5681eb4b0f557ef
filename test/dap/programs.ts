const EXIT = `
        li   a7, 93
        ecall                   # exit`;

/** With counters that start at 00, its branch misses on trips 1, 2 and 10. It exits with 55. */
export const LOOP = `
        .text
_start: li   t0, 10
        li   a0, 0
loop:   add  a0, a0, t0
        addi t0, t0, -1
        bnez t0, loop
        mv   s1, a0${EXIT}
`;

export const CALLS = `
        .text
_start: li   a0, 0x12345
        call outer
        li   a0, 7${EXIT}

outer:  addi sp, sp, -16
        sw   ra, 0(sp)
        jal  inner
        lw   ra, 0(sp)
        addi sp, sp, 16
        ret  # outer

inner:  addi a0, a0, 1
        ret  # inner
`;

/** Stores 3, 2 and 1 in `cell`, and reads it back after each. */
export const STORES = `
        .data
other:  .word -1
cell:   .word 0
array:  .word 10, 20, 30
half:   .half 0x8001, 0
name:   .string "Hi"
        .align 3
pi:     .double 3.25
        .text
_start: la   s0, cell
        li   t0, 3
loop:   sw   t0, 0(s0)
        sw   t0, -4(s0)
        lw   t1, 0(s0)
        addi t0, t0, -1
        bnez t0, loop
        li   a0, 0${EXIT}
`;

/** Reads two numbers, prints their sum after each, and exits. */
export const ECHO = `
# hunch: dialect=rars
main:   li   s1, 2
again:  li   a7, 5
        ecall                   # read
        add  s0, s0, a0
        mv   a0, s0
        li   a7, 1
        ecall                   # print
        addi s1, s1, -1
        bnez s1, again
        li   a7, 10
        ecall                   # exit
`;

export const TRAPS = `
        .text
_start: la   t0, handler
        csrw mtvec, t0
        ecall                   # trap
        .word 0                 # illegal
        csrw mtvec, zero
        li   a0, 0${EXIT}
handler: csrr t1, mepc
        addi t1, t1, 4
        csrw mepc, t1
        mret
`;

export const ENDLESS = `
_start: addi t0, t0, 1
        j    _start
`;
