import { expect, test } from 'vitest';
import { InputError } from '../../server/src/base/problem';
import { parseIsa, supports } from '../../server/src/isa/isa-string';
import { findInstruction } from '../../server/src/isa/table';

test.each([
  ['rv32i', 'add mret', 'mul c.add'],
  ['RV64GC', 'mulw amoadd.d fmadd.d c.fld csrrw fence.i', 'sh1add'],
  ['rv32imafc', 'c.flw csrrw', 'c.fld fadd.d'],
  ['rv64i2p1_m2p0_a2p1_c2p0_zicsr2p0_zvl128b1p0_zve32x1p0_xtheadba1p0', 'div lr.w c.add', 'fadd.s'],
  ['rv32ec_zmmul', 'mulh c.add', 'div'],
  ['rv64imb_zicond', 'sh1add clz bset czero.eqz', 'lr.w'],
  ['rv64gczba', 'sh1add', 'clz'],
  ['rv32i_zca_zalrsc', 'c.add sc.w', 'amoadd.w c.flw'],
])('%s has %s but not %s', (text, has, lacks) => {
  const isa = parseIsa(text);
  const supported = `${has} ${lacks}`
    .split(' ')
    .filter((name) => supports(isa, findInstruction(name, isa.xlen)!));
  expect(supported.join(' ')).toBe(has);
});

test.each([
  ['', 'must start with rv32 or rv64'],
  ['rv128i', 'must start with rv32 or rv64'],
  ['rv32mac', 'i, e or g must follow rv32'],
  ['rv32imy', "'y' is not an extension"],
  ['rv64i_z', "'z' is not an extension"],
  ['rv64i,m', "',' is not an extension"],
])("'%s' is refused", (text, why) => {
  expect(() => parseIsa(text)).toThrow(InputError);
  expect(() => parseIsa(text)).toThrow(why);
});
