# Memory-heavy, for RV32IM and RV64IM alike: a sieve over 4 MiB, then a histogram of
# pseudo-random numbers over 4 MiB and a pass of prefix sums, all repeated.
        .equ    SIZE, 1 << 22
        .equ    ROUNDS, 3

        .bss
        .align  4
flags:  .space  SIZE
bins:   .space  SIZE

        .text
        .globl  _start
_start: li      s0, ROUNDS
        la      s1, flags
        la      s2, bins
        li      s3, SIZE
        li      s4, 0               # checksum
        li      s5, 12345           # random state

round:  mv      t0, s1
        add     t1, s1, s3
clear:  sw      zero, 0(t0)
        addi    t0, t0, 4
        bltu    t0, t1, clear

        li      t2, 2
sieve:  add     t0, s1, t2
        lbu     t3, 0(t0)
        bnez    t3, next
        addi    s4, s4, 1
        li      t3, 1
strike: sb      t3, 0(t0)
        add     t0, t0, t2
        bltu    t0, t1, strike
next:   addi    t2, t2, 1
        bltu    t2, s3, sieve

        li      t0, SIZE
        li      t1, 1664525
        li      t2, SIZE - 4
count:  mul     s5, s5, t1
        addi    s5, s5, 1013
        srli    t3, s5, 8
        and     t3, t3, t2
        add     t3, t3, s2
        lw      t4, 0(t3)
        addi    t4, t4, 1
        sw      t4, 0(t3)
        addi    t0, t0, -1
        bnez    t0, count

        mv      t0, s2
        add     t1, s2, s3
prefix: lw      t2, 0(t0)
        add     s4, s4, t2
        sw      s4, 0(t0)
        addi    t0, t0, 4
        bltu    t0, t1, prefix

        addi    s0, s0, -1
        bnez    s0, round

        andi    a0, s4, 127
        li      a7, 93
        ecall
