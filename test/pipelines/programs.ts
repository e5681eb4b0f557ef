import { EXIT } from '../support/programs';

import fc from 'fast-check';

const register = fc.constantFrom('a0', 'a1', 'a2', 'a3', 'a4');
const offset = fc.constantFrom(0, 4, 8, 16, 64, 128, 1024);

const simple = fc.oneof(
  {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom('add', 'xor', 'sub', 'add', 'mul', 'divu'), register, register, register)
      .map(([name, ...operands]) => `${name} ${operands.join(', ')}`),
  },
  fc.tuple(register, fc.integer({ min: 1, max: 40 })).map(([rd, n]) => `addi ${rd}, ${rd}, ${n}`),
  {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom('lw', 'sw'), register, offset)
      .map(([name, data, at]) => `${name} ${data}, ${at}(s0)`),
  },
);

const straight = fc.array(simple, { maxLength: 4 }).map((lines) => lines.join('\n'));

const piece = fc.oneof(
  straight,
  fc
    .tuple(fc.constantFrom('beq', 'bne', 'blt', 'bgeu'), register, register, simple)
    .map(([name, a, b, skipped]) => `${name} ${a}, ${b}, 1f\n ${skipped}\n1:`),
  fc.tuple(register, simple).map(([a, skipped]) => `andi ${a}, s1, 1\n beqz ${a}, 1f\n ${skipped}\n1:`),
  simple.map((skipped) => `j 1f\n ${skipped}\n1:`),
  simple.map((skipped) => `la t1, 1f\n jr t1\n ${skipped}\n1:`),
  fc.constantFrom('jal leaf', 'call leaf', 'jal outer', 'fence', 'csrr a2, mscratch'),
);

/** Short loops with every kind of hazard and transfer. No branch or jump goes to the next instruction. */
export const programs = loops(piece, fc.integer({ min: 1, max: 6 }));

const float = fc.constantFrom('fa0', 'fa1', 'fa2', 'fa3');

/** The same with floating point and a random branch, run for long enough that the core's states recur. */
export const longPrograms = loops(
  fc.oneof(
    { weight: 4, arbitrary: piece },
    fc
      .tuple(fc.constantFrom('fadd.d', 'fmul.s', 'fmin.d', 'fmax.s', 'fdiv.s'), float, float, float)
      .map(([name, ...operands]) => `${name} ${operands.join(', ')}`),
    fc
      .constantFrom('jal leaf', 'sw a0, 0(t2)', 'lw a1, 0(t2)')
      .map((maybe) => `mul t2, s1, s1\n andi t2, t2, 24\n beqz t2, 1f\n add t2, t2, s0\n ${maybe}\n1:`),
  ),
  fc.integer({ min: 30, max: 60 }),
);

function loops(pieces: fc.Arbitrary<string>, trips: fc.Arbitrary<number>) {
  return fc.tuple(fc.array(pieces, { minLength: 1, maxLength: 10 }), straight, trips).map(
    ([body, leaf, trips]) => `
      _start: la s0, data
              li s1, ${trips}
      loop:   ${body.join('\n')}
              addi s1, s1, -1
              bnez s1, loop
              ${EXIT}
      outer:  mv s2, ra
              jal leaf
              mv ra, s2
              ret
      leaf:   ${leaf}
              ret
              .data
      data:   .zero 2048`,
  );
}

export const predictorSetups = fc.record({
  march: fc.constantFrom('rv32im_zicsr', 'rv64imc_zicsr'),
  predictor: fc.constantFrom('bimodal', 'gshare(history=3)', 'btfn', 'always', 'stall', 'tournament'),
  btb: fc.constantFrom('btb', 'none', 'perfect', 'btb(entries=2,ways=1,tag=0)', 'btb(typed=false)'),
  ras: fc.constantFrom('ras', 'none', 'ras(depth=1)'),
  update: fc.constantFrom('immediate', 'execute', 'commit'),
  history: fc.constantFrom('speculative', 'retired'),
});
