# hunch: predictor=custom(path=my-predictor.ts)
#
# The predictor here is the module beside this file. The first branch repeats taken, taken, not taken,
# which a counter alone cannot learn and a short history can.

        .text
        .globl _start
_start: li      s0, 300
        li      s1, 3
loop:   remu    t0, s0, s1
        bnez    t0, skip
        addi    s2, s2, 1
skip:   addi    s0, s0, -1
        bnez    s0, loop

        li      a0, 0
        li      a7, 93
        ecall
