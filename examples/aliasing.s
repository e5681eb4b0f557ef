# Two easy branches, one always taken and one never. They are four instructions
# apart, so in a table of four counters they share one and undo each other.
#
# Try: open the panel to see who shares the entry, then set entries=8.
#
# hunch: predictor=bimodal(entries=4, bits=1)

        .text
        .globl _start
_start: li   s0, 100
loop:   bnez s0, work
        nop
work:   addi s1, s1, 1
        addi s2, s2, 2
        bltz s0, done
        addi s0, s0, -1
        bnez s0, loop

done:   li   a0, 0
        li   a7, 93
        ecall

# Line 11: 100 of 100 mispredicted; 1 with predictor=bimodal(entries=8,bits=1)
# Line 15: 100 of 100 mispredicted; 0 with predictor=bimodal(entries=8,bits=1)
