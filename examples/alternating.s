# A branch that alternates: taken, not taken, taken, ...
#
# A counter cannot learn this. With two bits it swings between 00 and 01 and
# misses every other time. With one bit it is always wrong.
#
# Try: put the cursor on beqz and take the quick fix (Ctrl+.).
#
# hunch: predictor=bimodal(bits=2)

        .text
        .globl _start
_start: li   s0, 50             # trips left
        li   s1, 0              # flips every trip
        li   s2, 0
loop:   beqz s1, even
        addi s2, s2, 1
even:   xori s1, s1, 1
        addi s0, s0, -1
        bnez s0, loop

        li   a0, 0
        li   a7, 93
        ecall

# Line 15: 25 of 50 mispredicted; 50 with predictor=bimodal(bits=1)
# Line 19: 3 of 50 mispredicted
