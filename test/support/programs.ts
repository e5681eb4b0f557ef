export const EXIT = 'li a7, 93\necall\n';

/** 2 × trips + 4 instructions, with the branch on line 3. It exits with status 7. */
export const countedLoop = (trips: number) =>
  `li t0, ${trips}\nloop: addi t0, t0, -1\nbnez t0, loop\nli a0, 7\n${EXIT}`;

/** Line 2 is taken on the first of 50 trips, and then on every other one. */
export const ALTERNATING = `li s0, 50
loop: beqz s1, even
nop
even: xori s1, s1, 1
addi s0, s0, -1
bnez s0, loop
${EXIT}`;

/** Reads a number, RARS style, on line 2; then loops that often and prints it. */
export const READS_A_COUNT = `li a7, 5
ecall
mv t0, a0
loop: addi t0, t0, -1
bnez t0, loop
li a7, 1
ecall
li a7, 10
ecall
`;

export const PRINTS_FOR_EVER = `.data
text: .fill 4096, 1, 'y'
.text
_start: li a0, 1
la a1, text
li a2, 4096
li a7, 64
ecall
j _start
`;

/** A custom predictor that always says taken. Its `update` and `onLoad` may put things in the array `kept`. */
export function leaking(update: string, onLoad = '') {
  return `const kept = [];\n${onLoad};\nexport default {\n  predict: () => true,\n  update(pc) { ${update} },\n};`;
}
