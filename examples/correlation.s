# Two branches test the same coin toss. Nothing can predict the first, but the
# second always follows it, and global history can see that.
#
# Try: change bimodal to gshare(history=1) below.
#
# hunch: predictor=bimodal

        .text
        .globl _start
_start: li   s0, 1000
        li   s1, 2463534242     # the state of a xorshift generator
loop:   slli t0, s1, 13
        xor  s1, s1, t0
        srli t0, s1, 17
        xor  s1, s1, t0
        slli t0, s1, 5
        xor  s1, s1, t0

        bltz s1, second
        addi s2, s2, 1
second: bltz s1, next
        addi s3, s3, 1
next:   addi s0, s0, -1
        bnez s0, loop

        li   a0, 0
        li   a7, 93
        ecall

# Line 19: 507 of 1000 mispredicted
# Line 21: 507 of 1000 mispredicted; 2 with predictor=gshare(history=1)
