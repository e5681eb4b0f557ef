/** GNU assembly that covers the language. The oracles record what GNU as and ld make of each. */
export const SAMPLES: Record<string, string> = {
  instructions: `
    add a0, a1, a2; sub s0, s0, s1; addi sp, sp, -16; lw a0, 8(sp); sw a0, (s0); lbu t0, -2048(t1); lui a0, 0xfffff
    slli a0, a0, 31; mulhsu t0, t1, t2; amoadd.w.aqrl a0, a1, (a2); lr.w a0, 0(a1); fence rw, w; fence.i; ebreak
    fmadd.d fa0, fa1, fa2, fa3, rtz; fcvt.w.s a0, fa0; fld fs0, 16(sp); csrrwi a0, mstatus, 31; sfence.vma; mret`,
  pseudos: `
    top: mv a0, a1; not a0, a0; neg t0, t1; seqz a0, a1; sgtu a0, a1, a2; sext.b a0, a1; zext.h a0, a0; add a0, a0, 5
    la a0, top; lw a0, top; sw a0, top, t0; call top; tail top; jal top; jalr t0; jr t0; ret
    bgt a0, a1, top; blez a0, top; csrr a0, cycle; csrw mepc, a0; frrm a0; fneg.s fa0, fa1; fgt.d a0, fa0, fa1`,
  constants: `
    li a0, 0; li a0, 31; li a0, -2048; li a0, 2048; li a0, 0x12345000; li a0, 0x7ffff800; li a0, -0x80000000
    li a0, 0x80000000; li a0, 0xffffffff; li a0, 0xdeadbeef; li sp, 4096; li zero, 0`,
  branches: `
    back: beqz a0, near; beqz a0, middle; beqz a0, far; bltu t0, t1, far; j near; j far
    near: .zero 300
    middle: bnez s0, back; .zero 4200
    far: bnez s0, back; bge a0, a1, back; j back`,
  integers: String.raw`
    .data
    .byte 1, -1, 255, 'a', '\n', '#', ';', 'b, 010, 0b101, 0X1f
    .half 1, -2; .2byte 3; .short 4; .hword 5
    .word 0xdeadbeef, later, later + 4, later - ., . ; .long 1; .int 2; .4byte 3
    later: .dword -1, 0xffffffffffffffff; .quad 1 << 63; .8byte 5
    here = .; .word ., here
    .octa 0x0123456789abcdef0011223344556677, 1
    .skip 200
    end: .uleb128 0; .uleb128 128; .uleb128 624485;  .sleb128 63; .sleb128 64; .sleb128 -65`,
  floats: String.raw`
    .data
    .float 0, -0.0, 1, 0.1, -2.5e-3, 1e-45, 3.4028234e38, 1.17549421e-38, 16777217, .5, 5., 0f1.5, inf, -inf, nan
    .float 7.038531e-26, 16777219.0, 8388608.5, 8388609.5
    .double 0.1, 1e308, 4.9e-324, 2.2250738585072011e-308, 123456789012345678901234567890, -inf, nan
    .single 2.0; .float16 1.5, 65504, 6e-8`,
  strings: String.raw`
    .data
    .ascii "a\tb\\\"", "\101\1018\x41\x414\0\q\b\f\r\v"
    .asciz "one", "two" "three"
    .string "# ; /* // é"`,
  padding: `
    nop; .byte 1; .align 2; .byte 1; .align 3; nop; .half 1; .p2align 4; nop; .balign 16, 7; nop
    .p2align 5,,8; nop; .balignw 16, 0x1234; nop; .balign 4, 0; .balignl 16, 0x12345678; .space 3, 9; .align 4
    .data
    .byte 1; .align 3; .zero 5; .skip 100, 3; .fill 3, 2, 0x1234; .fill 2, 8, -1; .fill 4
    .org 0x100, 1; .byte 2; . = . + 7; .space b - a, 5
    a: .byte 1, 2, 3; b:`,
  blocks: String.raw`
    .data
    .byte 1; .ds 2; .ds.b 2, 7; .ds.w 1, 0x1234; .ds.l 1, -2; .ds.s 1, 9; .ds.d 1, 0x66
    .dcb 2, 0x4142; .dcb.b 2, 3; .dcb.w 1; .dcb.l 1, 5
    .string8 "a"; .string16 "aé\n", "b" "c"; .string32 "a", ""; .string64 "z"`,
  'dollar labels': `
    first: j 1$; nop; 1$: j 1$; .Lsame: j 1$; j 2$; 1: nop; 2$: la a0, 2$
    second: j 1$; j 3$; nop; 1$: j 1$
    third: nop; 3$: nop`,
  'repeated lines': `
    nop
    .option push
    .option rvc
    nop
    .option pop
    nop
    .macro nop
    li a0, 1
    .endm
    nop
    .purgem nop
    nop`,
  sections: `
    .section .text.startup, "ax"; nop
    .section .mine, "ax", @progbits; .balign 4; call 1f
    .text 1; li a0, 1
    .text; li a0, 2
    .pushsection .rodata.x; 1: .word 1; .pushsection .data; .word 2; .popsection; .word 3; .popsection
    .subsection 2; li a0, 3; .subsection 0; li a0, 4
    .section .sdata; .word 4; .previous; li a0, 5
    .section .srodata.cst8, "a"; .balign 8; .dword 6
    .section .facts, "a"; .word 7
    .section .settings, "aw"; .word 8
    .section .init_array, "aw"; .word 9
    .section .sbss, "aw", @nobits; small: .zero 4
    .bss; .balign 16; big: .zero 5000
    .local own; .comm own, 12, 4; .lcomm more, 8; .comm shared, 24, 8
    .data; .word small, big, own, more, shared, __global_pointer$, _end, __bss_start, _edata, __init_array_start, etext`,
  symbols: `
    .data
    .word early; .set early, 1; .word early; .set early, early + 1; .word early
    n = 3; .equ m, n * 2; .equiv k, m + 1; .word n, m, k
    .eqv twice, n * 2; .word twice; n = 10; .word twice
    .set alias, target + 4; .word alias, size; target: .word 0, 0; size = . - target
    1: .word 1b, 1f; 1: .word 1b, 1f; 1: "quoted name": .word "quoted name"
    .weak nothing; .word nothing
    .text; li a0, size; la a0, nothing; addi a0, a0, k`,
  macros: String.raw`
    .macro sum from=0, to=5
      .word \from
      .if \to - \from
        sum "(\from + 1)", \to
      .endif
    .endm
    .macro named a:req, b=2, rest:vararg
      .word \a, \b
      .ifnb \rest
        .word \rest
      .endif
    .endm
    .macro count name
      \name\()_\@: .word \@, \name\()_\@
      .ifc \name, stop
        .exitm
      .endif
      .word 99
    .endm
    .macro outer name; .macro \name x; .word \x + 1; .endm; .endm
    .macro run code; \code; .endm
    .data
    sum; sum 3 4; SUM to=2
    named 1; named 1,,3; named b=7, a=8; named 1, 2, 3, 4, 5; named 1 + 2 3
    count go; count stop
    outer inner; inner 4; .purgem inner; outer inner; inner 5
    run ".word 1; .word 2"
    .rept 2; .irp v, 1, 2; .irpc c, 34; .byte \v\c; .endr; .endr; .endr
    .rept 0; .word 1; .endr
    .altmacro
    .macro save n
      LOCAL here
      here: .word n, here
    .endm
    i = 4
    .rept 2; save %i; i = i + 1; .endr
    .macro say text, items
      .ascii \text
      .byte \items
    .endm
    say "a, b c", <1, 2 !>!> 1>`,
  conditions: `
    .data
    .if 0; .byte 1; .if 1; .byte 2; .else; nonsense; .endif; .elseif 1; .byte 3; .else; .byte 4; .endif
    x = 1
    .ifdef x; .byte 5; .endif; .ifndef y; .byte 6; .endif; .ifeq 0; .byte 7; .endif; .ifne 0; .byte 8; .endif
    .ifgt 0; .byte 9; .endif; .ifge 0; .byte 10; .endif; .iflt -1; .byte 11; .endif; .ifle 1; .byte 12; .endif
    .ifeqs "a", "a"; .byte 13; .endif; .ifnes "a", "a"; .byte 14; .endif; .ifnc a, b; .byte 15; .endif
    a: .word 1; b: .if b - a == 4; .byte 16; .endif`,
  relocations: `
    lui a0, %hi(v); addi a0, a0, %lo(v); lw a1, %lo(v + 4)(a0); sw a1, %lo(v)+8(a0); lw a1, (%lo(v))(a0)
    1: auipc a0, %pcrel_hi(v + 0x800); nop; sw a1, %pcrel_lo(1b)(a0); jalr ra, %pcrel_lo(1b)(a0)
    lui a0, %hi(0x12345800); addi a0, a0, %lo(0x12345800); li a0, %lo(v); call v@plt; jump v, t2
    lui a5, %tprel_hi(t); add a5, a5, tp, %tprel_add(t); lw a0, %tprel_lo(t)(a5)
    beq a0, a1, v; j v; beqz a0, . + 8; jal 0x10000
    .data; .zero 0x7fc; v: .word 0
    .section .tdata, "awT"; .word 0; t: .word 1`,
  options: `
    nop; .option push; .option rvc; nop; mv a0, a1; .option push; .option norvc; nop; .option pop; ret; .option pop; ret
    .option arch, +c, +zbb; nop; sext.b a0, a0; .option arch, -c; nop; unimp`,
  insn: `
    .insn r 0x33, 0, 0, a0, a1, a2; .insn r OP_FP, 7, 0, fa0, fa1, fa2; .insn r4 MADD, 0, 1, fa0, fa1, fa2, fa3
    .insn i OP_IMM, 0, a0, a1, -13; .insn i LOAD, 2, a0, 4(a1); .insn s STORE, 2, a0, -4(a1)
    1: .insn b BRANCH, 1, a0, a1, 1b; .insn u LUI, a0, 0xfff; .insn j JAL, ra, 1b
    .insn 0x13; .insn 4, 0x00100073
    .option rvc
    .insn cr C2, 8, a0, a1; .insn ci C1, 0, a0, -4; .insn ca C1, 0x23, 3, a0, a1; .insn cb C1, 6, a0, 1b; .insn cj C1, 5, 1b
    .insn 0x0001`,
};

export const SAMPLE_ISAS = ['rv32g', 'rv64gc'];

export const sampleText = (name: string) => `nop\n${SAMPLES[name]}\n`;

export const recordingPath = (march: string) => `${import.meta.dirname}/fixtures/${march}.json`;

/** A loaded section on one line: its address, then its bytes with long runs of zeros counted. */
export function describeSection(address: number, bytes: Uint8Array) {
  const hex = Buffer.from(bytes).toString('hex').replace(/../g, ' $&');
  return `${address.toString(16)}:${hex.replace(/( 00){16,}/g, (zeros) => ` 00*${zeros.length / 3}`)}`;
}
