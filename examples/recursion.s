# Two functions call each other 12 deep, and the return address stack holds 4.
# It keeps the newest addresses, so the oldest returns find it empty and fall
# back on the BTB, which knows only where the last return went.
#
# Try: press F5, step in with F11 and watch the RAS in the panel. Then set depth=16.
#
# hunch: ras=ras(depth=4)

        .text
        .globl _start
_start: li   s0, 10
again:  li   a0, 12
        jal  ping
        addi s0, s0, -1
        bnez s0, again
        li   a0, 0
        li   a7, 93
        ecall

ping:   addi sp, sp, -16
        sw   ra, 0(sp)
        addi a0, a0, -1
        jal  pong
        j    leave

pong:   addi sp, sp, -16
        sw   ra, 0(sp)
        addi a0, a0, -1
        beqz a0, leave
        jal  ping

leave:  lw   ra, 0(sp)
        addi sp, sp, 16
        ret

# Line 34: 80 of 120 mispredicted; 0 with ras=ras(depth=16)
