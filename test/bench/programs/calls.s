# Call-heavy, for RV32IM and RV64IM alike: recursive Fibonacci, with the addition
# called through a pointer. The code lies below 2 GiB, so a word holds a return address.
        .text
        .globl  _start
_start: la      s2, plus
        li      a0, 35
        jal     fib
        andi    a0, a0, 127
        li      a7, 93
        ecall

fib:    li      t0, 2
        blt     a0, t0, done
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a0
        addi    a0, a0, -1
        jal     fib
        mv      s1, a0
        addi    a0, s0, -2
        jal     fib
        mv      a1, s1
        jalr    s2
        lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
done:   ret

plus:   add     a0, a0, a1
        ret
