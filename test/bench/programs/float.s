# Floating-point, for RV32IMFD and RV64IMFD alike: the Mandelbrot set in double precision,
# with the distances at which points escape summed in single precision.
        .equ    SIDE, 700
        .equ    TRIPS, 200

        .data
        .align  3
left:   .double -2.0
top:    .double -1.25
span:   .double 2.5
bound:  .double 4.0

        .text
        .globl  _start
_start: fld     fs0, left, t0
        fld     fs1, top, t0
        fld     fs2, span, t0
        fld     fs3, bound, t0
        li      s0, SIDE
        fcvt.d.w ft0, s0
        fdiv.d  fs2, fs2, ft0       # the size of a pixel
        fmv.w.x fs4, zero           # the sum

        li      s1, 0
row:    fcvt.d.w ft0, s1
        fmadd.d fa1, ft0, fs2, fs1
        li      s2, 0
pixel:  fcvt.d.w ft0, s2
        fmadd.d fa0, ft0, fs2, fs0
        fmv.d   fa2, fa0
        fmv.d   fa3, fa1
        li      t0, TRIPS
square: fmul.d  ft0, fa2, fa2
        fmul.d  ft1, fa3, fa3
        fadd.d  ft2, ft0, ft1
        flt.d   t1, fs3, ft2
        bnez    t1, escape
        fadd.d  ft3, fa2, fa2
        fmadd.d fa3, ft3, fa3, fa1
        fsub.d  ft0, ft0, ft1
        fadd.d  fa2, ft0, fa0
        addi    t0, t0, -1
        bnez    t0, square
        j       next
escape: fcvt.s.d ft2, ft2
        fsqrt.s ft2, ft2
        fadd.s  fs4, fs4, ft2
next:   addi    s2, s2, 1
        blt     s2, s0, pixel
        addi    s1, s1, 1
        blt     s1, s0, row

        fcvt.w.s a0, fs4, rtz
        andi    a0, a0, 127
        li      a7, 93
        ecall
