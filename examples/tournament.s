# One branch follows its own past, and another follows its neighbour. Local
# history suits the first and global history the second. A tournament keeps
# both predictors, and a chooser learns which to trust for each branch.
#
# Try: hover over each branch to see which side the chooser picks.
#
# hunch: predictor=tournament(first=local(history=4), second=gshare(history=2))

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

        bltz s1, echo           # a coin toss
        addi s2, s2, 1
echo:   bltz s1, count
        addi s3, s3, 1
count:  andi t1, s0, 3
        bnez t1, next
        addi s4, s4, 1
next:   addi s0, s0, -1
        bnez s0, loop

        li   a0, 0
        li   a7, 93
        ecall

# Line 22: 11 of 1000 mispredicted; 504 with predictor=local(history=4)
# Line 25: 9 of 1000 mispredicted; 275 with predictor=gshare(history=2)
