import { DOUBLE, type FloatFormat, HALF, integerToFloat, SINGLE, takeFloat } from '../expressions/floats';
import { Mistake, quoted } from '../mistake';
import { fill, littleEndian } from '../sections/padding';
import type { Section } from '../sections/section';
import type { Lexer } from '../source/lexer';
import { type Site, textOf } from '../source/line';
import { takeString, unescape, unescapeNewlines } from '../source/strings';
import type { Unit } from '../unit';
import { directives, GNU, NOT_RARS, NOT_RIPES, type Run } from './directive';

/** Reads one item of a list and adds its bytes. */
type Item = (unit: Unit, lexer: Lexer, section: Section) => void;

/** In steps, since exact rounding takes long division. */
const FLOAT_COST = 10;

const word = integers(4);

// prettier-ignore
export const DATA_DIRECTIVES = directives({ emits: true }, [
  ['.byte',                  'value, ...',  '8-bit values',  integers(1)],
  ['.dc.b',                  'value, ...',  '8-bit values',  integers(1), NOT_RIPES],
  ['.half',                  'value, ...',  '16-bit values', integers(2)],
  ['.short .2byte',          'value, ...',  '16-bit values', integers(2), NOT_RARS],
  ['.hword .dc.w',           'value, ...',  '16-bit values', integers(2), NOT_RIPES],
  ['.word',                  'value, ...',  '32-bit values; value:count repeats one', word],
  ['.long .4byte',           'value, ...',  '32-bit values', word, NOT_RARS],
  ['.int .dc.l',             'value, ...',  '32-bit values', word, NOT_RIPES],
  ['.dword',                 'value, ...',  '64-bit values', integers(8)],
  ['.quad .8byte',           'value, ...',  '64-bit values', integers(8), NOT_RIPES],
  ['.octa',                  'value, ...',  '128-bit values', list(1, octa), NOT_RIPES],
  ['.float16',               'number, ...', '16-bit floating-point numbers', floats(HALF), NOT_RIPES],
  ['.float .single',         'number, ...', '32-bit floating-point numbers', floats(SINGLE), NOT_RIPES],
  ['.double',                'number, ...', '64-bit floating-point numbers', floats(DOUBLE), NOT_RIPES],
  ['.string .asciz',         '"text", ...', 'Strings, each followed by a zero byte', strings(true)],
  ['.string8',               '"text", ...', 'Strings, each followed by a zero byte', strings(true), GNU],
  ['.string16',              '"text", ...', 'Like .string, with each byte widened to 16 bits', strings(true, 2), GNU],
  ['.string32',              '"text", ...', 'Like .string, with each byte widened to 32 bits', strings(true, 4), GNU],
  ['.string64',              '"text", ...', 'Like .string, with each byte widened to 64 bits', strings(true, 8), GNU],
  ['.asciiz',                '"text", ...', 'Strings, each followed by a zero byte', strings(true), ['asciiz', 'not ripes']],
  ['.ascii',                 '"text", ...', 'Strings with no zero byte after them', strings(false), NOT_RIPES],
  ['.uleb128',               'value, ...',  'Unsigned values of 7 bits a byte, in as few bytes as they need', leb128(false), NOT_RIPES],
  ['.sleb128',               'value, ...',  'Signed values of 7 bits a byte, in as few bytes as they need', leb128(true), NOT_RIPES],
  ['.dtprelword .dtpreldword', 'symbol',    'For debugging information: the offset of a thread-local symbol', debugOnly],
]);

/** Reads a line of bare data: more of the list above it, as in RARS, or an instruction's bits, as in Venus. */
export function continuesList(unit: Unit, lexer: Lexer): boolean {
  const { continueList, output, pass } = unit;
  const { site } = lexer;
  if (
    continueList &&
    (!lexer.is('word') || (!output.section.kind.executable && isListOfNames(unit, lexer)))
  ) {
    pass.evidence.note('rars', 'continues a list on the next line', site);
    continueList(unit, lexer);
  } else if (
    output.section.kind.executable &&
    lexer.is('number') &&
    /^0[xb]/i.test(lexer.text) &&
    lexer.peek() === ''
  ) {
    pass.evidence.note('venus', 'has a bare number as an instruction', site);
    pass.tracker.fallsThrough = true;
    integer(4)(unit, lexer, output.openCode(site));
  } else {
    return false;
  }
  return true;
}

/** Otherwise the word is more likely a misspelt directive. */
function isListOfNames(unit: Unit, lexer: Lexer): boolean {
  return (
    !lexer.text.startsWith('.') &&
    (lexer.peek() === ',' || lexer.peek() === '' || unit.symbols.isDefined(lexer.text))
  );
}

/** Opens the current section for data, and notes where among the instructions it falls. */
export function openData(unit: Unit, site: Site, boundary = 1): Section {
  const { output, pass } = unit;
  if (output.section.kind.executable) {
    const isInline = pass.tracker.fallsThrough && !output.isLabelled;
    if (isInline) pass.evidence.note('layout', 'has data among its instructions', site);
    else if (output.isLabelled) pass.evidence.note('data after a function', 'has data in its text', site);
    if (output.isLabelled) pass.tracker.fallsThrough = false;
  }
  return output.openData(site, boundary);
}

function list(boundary: number, item: Item): Run {
  const read = (unit: Unit, lexer: Lexer): void => {
    const section = openData(unit, lexer.site, boundary);
    unit.continueList = read;
    lexer.accept(',');
    if (lexer.is('end')) return;
    do item(unit, lexer, section);
    while (unit.takeSeparator(lexer));
  };
  return read;
}

function integers(size: number): Run {
  return list(size, integer(size));
}

function integer(size: number): Item {
  return (unit, lexer, section) => {
    const [expression, site] = unit.take(lexer, 'item');
    const value = unit.pass.constant(expression);
    const bytesOf = (number: bigint): Uint8Array => {
      const dropped = number >> BigInt(8 * size);
      if (size < 8 && dropped !== 0n && dropped !== -1n) {
        const kept = BigInt.asUintN(8 * size, number);
        unit.pass.reporter.warn(
          `${quoted(textOf(site))} does not fit in ${8 * size} bits, and is cut to ${kept}`,
          site,
        );
      }
      return littleEndian(number, size);
    };
    if (value !== undefined) return repeated(unit, lexer, section, bytesOf(value));
    const count = takeCount(unit, lexer);
    for (let i = 0; i < count; i++) {
      section.appendPatch(size, site, (bytes, _address, resolver) =>
        bytes.set(bytesOf(resolver.value(expression))),
      );
    }
  };
}

function octa(unit: Unit, lexer: Lexer, section: Section): void {
  const isLiteral = lexer.is('number') && (lexer.peek() === '' || lexer.peek() === ',');
  section.append(littleEndian(isLiteral ? unit.expressions.literal(lexer) : unit.takeConstant(lexer), 16));
}

function floats(format: FloatFormat): Run {
  return list(format.bytes, (unit, lexer, section) => {
    unit.pass.budget.steps.spend(FLOAT_COST, lexer.site);
    const bits =
      takeFloat(lexer, format, unit.pass.syntax.gnuQuirks) ??
      integerToFloat(unit.takeConstant(lexer), format);
    repeated(unit, lexer, section, littleEndian(bits, format.bytes));
  });
}

function repeated(unit: Unit, lexer: Lexer, section: Section, bytes: Uint8Array): void {
  const { start } = lexer;
  const count = takeCount(unit, lexer);
  if (count === 1) section.append(bytes);
  else fill(section, count * bytes.length, bytes, lexer.since(start));
}

/** RARS writes `0:64` for 64 zeros. */
function takeCount(unit: Unit, lexer: Lexer): number {
  if (!lexer.at(':')) return 1;
  unit.pass.evidence.note('rars', "repeats a value with ':'", lexer.site);
  lexer.take();
  return unit.takeNumber(lexer, 'the count', 0, Number.MAX_SAFE_INTEGER);
}

function strings(terminated: boolean, width = 1): Run {
  return list(1, (unit, lexer, section) => {
    const { stringEscapes, gnuQuirks } = unit.pass.syntax;
    const decode = stringEscapes === 'all' ? unescape : unescapeNewlines;
    // GNU as joins adjacent strings. Elsewhere they are items with the comma left out.
    do section.append(widened(decode(takeString(lexer)), width));
    while (gnuQuirks && lexer.is('string'));
    if (terminated) section.append(new Uint8Array(width));
  });
}

function widened(bytes: Uint8Array, width: number): Uint8Array {
  if (width === 1) return bytes;
  const wide = new Uint8Array(width * bytes.length);
  bytes.forEach((byte, i) => (wide[width * i] = byte));
  return wide;
}

function leb128(signed: boolean): Run {
  const encode = (value: bigint): number[] => {
    const bytes: number[] = [];
    for (let rest = signed ? value : BigInt.asUintN(64, value); ; rest >>= 7n) {
      const isLast = signed ? BigInt.asIntN(7, rest) === rest : rest < 128n;
      bytes.push(Number(rest & 0x7fn) | (isLast ? 0 : 0x80));
      if (isLast) return bytes;
    }
  };
  return list(1, (unit, lexer, section) => {
    const [expression, site] = unit.take(lexer, 'item');
    const known = unit.pass.constant(expression);
    if (known !== undefined) return section.append(encode(known));
    section.appendTail({
      site,
      size: (_address, evaluator) => encode(evaluator.constant(expression) ?? 0n).length,
      write(bytes, _address, resolver) {
        const encoded = encode(resolver.value(expression));
        if (encoded.length !== bytes.length)
          throw new Mistake('this must be a distance within one section', site);
        bytes.set(encoded);
      },
    });
  });
}

function debugOnly(_unit: Unit, _lexer: Lexer, site: Site): void {
  throw new Mistake(`${textOf(site)} belongs in a debugging section`, site);
}
