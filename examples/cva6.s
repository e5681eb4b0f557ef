# Euclid's algorithm on CVA6, a real six-stage core, timed to the cycle. A miss
# costs 5 cycles here, and each divide takes as long as its operands need.
#
# Try: open the panel's Pipeline tab to see the queues and the scoreboard.
#
# hunch: preset=cva6 march=rv64imc

        .text
        .globl _start
_start: li   s0, 40
pair:   li   a0, 1071
        mv   a1, s0
        jal  gcd
        add  s1, s1, a0
        addi s0, s0, -1
        bnez s0, pair

        li   a0, 0
        li   a7, 93
        ecall

gcd:    remu t1, a0, a1
        mv   a0, a1
        mv   a1, t1
        bnez a1, gcd
        ret

# Line 16: 2 of 40 mispredicted
# Line 25: 47 of 123 mispredicted
