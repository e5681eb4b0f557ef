import type { Expression } from '../expressions/expression';
import { Mistake } from '../mistake';
import { align, fill, filler, littleEndian } from '../sections/padding';
import type { Lexer } from '../source/lexer';
import type { Site } from '../source/line';
import type { Unit } from '../unit';
import { openData } from './data';
import { directives, GNU, NOT_RARS, NOT_RIPES, type Run } from './directive';

const MOST_ALIGNMENT_BITS = 30;
const ALIGN_SYNTAX = '[, fill [, most]]';

// prettier-ignore
export const PADDING_DIRECTIVES = directives({ emits: true }, [
  ['.space .skip', 'size [, fill]', 'Reserves this many bytes, zero unless a fill is given', block(1), NOT_RIPES],
  ['.zero', 'size', 'Reserves this many zero bytes', block(1), NOT_RARS],
  ['.fill', 'count [, size [, value]]', 'Repeats a value of this many bytes', repeatValue, NOT_RIPES],
  ['.ds.b .dcb.b', 'count [, value]', 'Repeats an 8-bit value, zero unless one is given', block(1), GNU],
  ['.ds .ds.w .dcb .dcb.w', 'count [, value]', 'Repeats a 16-bit value, zero unless one is given', block(2), GNU],
  ['.ds.l .ds.s .dcb.l', 'count [, value]', 'Repeats a 32-bit value, zero unless one is given', block(4), GNU],
  ['.ds.d', 'count [, value]', 'Repeats a 64-bit value, zero unless one is given', block(8), GNU],
  ['.align', `n ${ALIGN_SYNTAX}`, 'Pads to a multiple of 2^n bytes; in Ripes, of n bytes', alignByDialect, ['layout']],
  ['.p2align', `n ${ALIGN_SYNTAX}`, 'Pads to a multiple of 2^n bytes', aligner('power of two', 1), ['layout', ...GNU]],
  ['.p2alignw', `n ${ALIGN_SYNTAX}`, 'Like .p2align, with a 16-bit fill', aligner('power of two', 2), ['layout', ...GNU]],
  ['.p2alignl', `n ${ALIGN_SYNTAX}`, 'Like .p2align, with a 32-bit fill', aligner('power of two', 4), ['layout', ...GNU]],
  ['.balign', `n ${ALIGN_SYNTAX}`, 'Pads to a multiple of n bytes', aligner('bytes', 1), ['layout', ...GNU]],
  ['.balignw', `n ${ALIGN_SYNTAX}`, 'Like .balign, with a 16-bit fill', aligner('bytes', 2), ['layout', ...GNU]],
  ['.balignl', `n ${ALIGN_SYNTAX}`, 'Like .balign, with a 32-bit fill', aligner('bytes', 4), ['layout', ...GNU]],
  ['.org', 'position [, fill]', 'Moves on to this offset in the section; in QtRvSim, to this address', org, ['layout', 'org']],
]);

function repeatValue(unit: Unit, lexer: Lexer): void {
  const [count, site] = unit.take(lexer);
  const size = lexer.accept(',') ? unit.takeNumber(lexer, 'the size', 0, 8) : 1;
  // GNU as keeps only the low four bytes of the value.
  const value = lexer.accept(',') ? BigInt.asUintN(32, unit.takeConstant(lexer)) : 0n;
  reserve(unit, count, littleEndian(value, size), site);
}

function block(size: number): Run {
  return (unit, lexer) => {
    const [count, site] = unit.take(lexer);
    reserve(unit, count, takeFill(unit, lexer, size), site);
  };
}

function reserve(unit: Unit, count: Expression, pattern: Uint8Array, site: Site): void {
  const known = unit.pass.constant(count);
  if (known !== undefined && known < 0n) throw new Mistake(`the size is negative: ${known}`, site);
  const section = openData(unit, site);
  if (known !== undefined) return fill(section, Number(known) * pattern.length, pattern, site);
  section.appendTail({
    site,
    size: (_address, evaluator) => Math.max(Number(evaluator.constant(count) ?? 0n), 0) * pattern.length,
    write(bytes, _address, resolver) {
      if (Number(resolver.value(count)) * pattern.length !== bytes.length) {
        throw new Mistake(
          'the size must be a constant or a distance within one section, and not negative',
          site,
        );
      }
      filler(pattern)?.(bytes);
    },
  });
}

function alignByDialect(unit: Unit, lexer: Lexer, site: Site): void {
  const { alignUnit, autoAlign } = unit.pass.syntax;
  if (autoAlign === 'data and label' && lexer.at('0')) unit.output.alignsData = false;
  aligner(alignUnit, 1)(unit, lexer, site);
}

function aligner(operand: 'power of two' | 'bytes', patternSize: number): Run {
  return (unit, lexer, site) => {
    const { syntax, evidence } = unit.pass;
    const { start } = lexer;
    const boundary =
      operand === 'bytes'
        ? Math.max(unit.takeNumber(lexer, 'the alignment', 0, 2 ** MOST_ALIGNMENT_BITS), 1)
        : 1 << unit.takeNumber(lexer, 'the exponent', 0, MOST_ALIGNMENT_BITS);
    if (boundary & (boundary - 1))
      throw new Mistake('the alignment must be a power of two', lexer.since(start));
    const exponent = 31 - Math.clz32(boundary);
    if (operand === 'power of two' && exponent & (exponent - 1))
      evidence.note('not ripes', 'gives an alignment as an exponent', site);
    const hasPattern = lexer.accept(',') && !lexer.at(',') && !lexer.is('end');
    const pattern = hasPattern ? littleEndian(unit.takeConstant(lexer), patternSize) : undefined;
    const most = (lexer.accept(',') && Number(unit.takeConstant(lexer))) || undefined;
    const section = unit.output.open();
    // GNU as takes code to be aligned to its instructions already, even after data that has left it not so.
    const instructionSize = unit.target.options.rvc ? 2 : 4;
    if (syntax.gnuQuirks && section.kind.executable && !pattern && boundary <= instructionSize) {
      section.alignment = Math.max(section.alignment, boundary);
    } else {
      align(section, { boundary, pattern, most }, site);
    }
  };
}

export function org(unit: Unit, lexer: Lexer): void {
  const { output, pass } = unit;
  const { start } = lexer;
  if (pass.syntax.placement === 'source order') {
    return output.enter(
      output.create('.text', output.section.kind, takeAddress(unit, lexer), lexer.since(start)),
    );
  }
  const [position, site] = unit.take(lexer);
  const pattern = takeFill(unit, lexer, 1);
  const section = output.open();
  let distance: number | undefined;
  section.appendTail({
    site,
    size(address, evaluator) {
      const value = evaluator.value(position);
      distance = value && (value.base ?? section) === section ? Number(value.number) - address : undefined;
      return Math.max(distance ?? 0, 0);
    },
    write(bytes, _address, resolver) {
      resolver.value(position);
      if (distance === undefined) throw new Mistake('this must be a place in the current section', site);
      if (distance < 0)
        throw new Mistake(`.org cannot move back, and this is ${-distance} bytes behind`, site);
      filler(pattern)?.(bytes);
    },
  });
}

export function takeAddress(unit: Unit, lexer: Lexer): number {
  const top = unit.pass.xlen === 32 ? 2 ** 32 - 1 : Number.MAX_SAFE_INTEGER;
  return unit.takeNumber(lexer, 'the address', 0, top);
}

function takeFill(unit: Unit, lexer: Lexer, size: number): Uint8Array {
  return littleEndian(lexer.accept(',') ? unit.takeConstant(lexer) : 0n, size);
}
