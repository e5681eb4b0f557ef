# The same loop over the same 64 numbers, first shuffled and then sorted. It
# adds up those of 50 or more. Only the order differs, and so does the cost.
#
# Try: open the panel's Branches tab and compare the two blt rows.
#
# hunch: predictor=bimodal

        .data
shuffled:
        .byte 10, 12, 34, 26, 38, 33, 96, 92, 23, 67, 83, 22, 20, 80, 31, 93
        .byte  8, 69,  3, 51, 90, 29, 55, 46,  2, 62, 30, 17,  7, 27, 40, 88
        .byte 56, 86, 64, 74, 53, 60, 19, 99, 58, 43, 97, 68, 72, 78, 77, 15
        .byte 85, 47, 59, 71, 11,  5, 94, 14, 25, 49, 81, 44, 41, 36,  0, 65
sorted: .byte  0,  2,  3,  5,  7,  8, 10, 11, 12, 14, 15, 17, 19, 20, 22, 23
        .byte 25, 26, 27, 29, 30, 31, 33, 34, 36, 38, 40, 41, 43, 44, 46, 47
        .byte 49, 51, 53, 55, 56, 58, 59, 60, 62, 64, 65, 67, 68, 69, 71, 72
        .byte 74, 77, 78, 80, 81, 83, 85, 86, 88, 90, 92, 93, 94, 96, 97, 99

        .text
        .globl _start
_start: li   s0, 50

        la   a1, shuffled
        addi a2, a1, 64
1:      lbu  t0, 0(a1)
        addi a1, a1, 1
        blt  t0, s0, 2f
        add  s1, s1, t0
2:      bne  a1, a2, 1b

        la   a1, sorted
        addi a2, a1, 64
1:      lbu  t0, 0(a1)
        addi a1, a1, 1
        blt  t0, s0, 2f
        add  s2, s2, t0
2:      bne  a1, a2, 1b

        sub  a0, s1, s2         # the sums agree, so the exit status is 0
        li   a7, 93
        ecall

# Line 27: 32 of 64 mispredicted
# Line 35: 4 of 64 mispredicted
