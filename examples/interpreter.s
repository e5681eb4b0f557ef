# A bytecode interpreter. One indirect jump serves every opcode, and the BTB
# remembers only its last target, so it is wrong whenever the opcode changes.
#
# Try: reorder the bytecode so that equal opcodes stand together.
#
# hunch: preset=textbook

        .equ INC, 0
        .equ DOUBLE, 1
        .equ REPEAT, 2

        .data
handlers:
        .word inc, double, repeat
code:   .byte INC, DOUBLE, INC, DOUBLE, INC, INC, REPEAT

        .text
        .globl _start
_start: la   s1, handlers
        li   s2, 20             # passes over the bytecode
rewind: la   s0, code
next:   lbu  t1, 0(s0)
        addi s0, s0, 1
        slli t1, t1, 2
        add  t1, t1, s1
        lw   t1, 0(t1)
        jr   t1

inc:    addi a0, a0, 1
        j    next
double: slli a0, a0, 1
        j    next
repeat: addi s2, s2, -1
        bnez s2, rewind

        li   a0, 0
        li   a7, 93
        ecall

# Line 27: 119 of 140 mispredicted
