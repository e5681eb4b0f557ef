/** Programs built to have one cause each. `# <` marks the branch to look at, and `# >` the other one. */

const EXIT = `
        li      a0, 0
        li      a7, 93
        ecall`;

/** A xorshift generator in s11 leaves a random bit in t0. */
const TOSS = `
        slli    t0, s11, 13
        xor     s11, s11, t0
        srli    t0, s11, 17
        xor     s11, s11, t0
        slli    t0, s11, 5
        xor     s11, s11, t0
        srli    t0, s11, 31`;

export const NOISE = `${TOSS}
        beqz    t0, 1f
        nop
1:`;

/** Runs `body` with s0 counting down from `trips` to 1. `rest` follows the exit. */
export function repeat(trips: number, body: string, rest = ''): string {
  return `
        .globl  _start
_start: li      s0, ${trips}
        li      s11, 88675123
again:  ${body}
        addi    s0, s0, -1
        bnez    s0, again
        ${EXIT}
        ${rest}`;
}

/** Not taken once in `period` executions. */
export const periodic = (period: number) => `
        li      t1, ${period}
        remu    t0, s0, t1
        bnez    t0, 1f  # <
        nop
1:`;

/** Taken `length` times, then not taken as often; `length` is a power of two. */
export const phases = (length: number) => `
        addi    t0, s0, -1
        andi    t0, t0, ${length}
        bnez    t0, 1f  # <
        nop
1:`;

export const coin = `${TOSS}
        beqz    t0, 1f  # <
        nop
1:`;

/** Taken at random, once in 64 executions. */
export const rareEvent = `${TOSS}
        srli    t0, s11, 26
        beqz    t0, 1f  # <
        nop
1:`;

export const follower = (between: string) => `${TOSS}
        mv      s1, t0
        beqz    s1, 1f  # >
        nop
1:      ${between}
        bnez    s1, 1f  # <
        nop
1:`;

/** Two branches 16 bytes apart: the first never taken, the second always. */
export const opposites = `
        beqz    s0, 1f  # >
        nop
1:      nop
        nop
        bnez    s0, 1f  # <
        nop
1:`;

export const innerLoop = (trips: number) => `
        li      s1, ${trips}
1:      addi    s1, s1, -1
        bnez    s1, 1b  # <`;

/** Two jumps 16 bytes apart. */
export const twoJumps = `
        j       1f      # >
        nop
        nop
        nop
1:      j       1f      # <
        nop
1:`;

export const recursion = (depth: number) =>
  repeat(
    10,
    `   li      a0, ${depth}
        jal     down`,
    `
down:   addi    sp, sp, -16
        sw      ra, 0(sp)
        addi    a0, a0, -1
        beqz    a0, 1f
        andi    t1, a0, 1
        beqz    t1, 2f
        jal     down
        j       1f
2:      jal     down
1:      lw      ra, 0(sp)
        addi    sp, sp, 16
        ret             # <`,
  );

/** Recursion through one call, ten times over. */
export const selfCalls = (depth: number) => recursion(depth).replace('beqz    t1, 2f', 'nop');

export function markedLine(source: string, mark: '<' | '>'): number {
  return source.split('\n').findIndex((line) => line.endsWith(`# ${mark}`)) + 1;
}
