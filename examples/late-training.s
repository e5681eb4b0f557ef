# On paper a predictor learns from each branch before it sees the next. A real
# one learns at commit, when the next trip of a short loop is already fetched.
# Here local history would predict the inner loop's exit, but arrives too late.
#
# Try: change update=commit to update=immediate.
#
# hunch: predictor=local(history=4) update=commit

        .text
        .globl _start
_start: li   s0, 100
outer:  li   t0, 3
inner:  addi t0, t0, -1
        bnez t0, inner
        addi s0, s0, -1
        bnez s0, outer

        li   a0, 0
        li   a7, 93
        ecall

# Line 14: 102 of 300 mispredicted; 6 with update=immediate
