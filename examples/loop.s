# A counted loop. Its branch is taken 36 times, then falls through.
#
# The 2-bit counter starts at 00, strongly not taken, so it misses twice while
# it climbs to 10, and once more when the loop ends.
#
# Try: hover over bnez. Change 37 to 1000. Press F5 and step.
#
# hunch: preset=textbook

        .text
        .globl _start
_start: li   t0, 37
        li   a0, 0
loop:   add  a0, a0, t0
        addi t0, t0, -1
        bnez t0, loop

        li   a0, 0
        li   a7, 93
        ecall

# Line 16: 3 of 37 mispredicted
