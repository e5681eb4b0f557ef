import { InputError, type Span } from '../../base/problem';
import { fits } from '../../isa/bits';
import { NAN_BOX, REGISTERS } from '../../isa/registers';
import { floatToBits } from '../../environments/numbers/bits';
import { parseReal } from '../../environments/numbers/parse';
import { FLOAT_REGISTERS } from '../../machine/sites';
import { parseInteger } from './values';

/** The bits that `registers` puts in each register, by the machine's number. */
export function startingRegisters(
  given: Readonly<Record<string, string>>,
  xlen: number,
  addressOf: (label: string) => number,
  span: Span | undefined,
): Map<number, bigint> {
  const refuse = (message: string): never => {
    throw new InputError(message, { span });
  };
  const entries = Object.entries(given).map(([name, value]): [number, bigint] => {
    const register = REGISTERS.get(name.toLowerCase());
    if (register?.file === 'f') {
      const bits = floatBits(value) ?? refuse(`${name} takes a double such as 2.5, or a float such as 2.5f`);
      return [FLOAT_REGISTERS + register.number, bits];
    }
    if (!register?.number) return refuse(`'${name}' is not a register that can be set`);
    const bits = parseInteger(value) ?? BigInt(addressOf(value));
    return fits(bits, xlen)
      ? [register.number, bits]
      : refuse(`${value} does not fit in ${name}, which has ${xlen} bits`);
  });
  return new Map(entries);
}

/** As in C, a number is a double unless it ends in `f`. */
function floatBits(text: string): bigint | undefined {
  const double = parseReal(text, 64);
  if (!double) return undefined;
  const suffix = text.slice(double.length).toLowerCase();
  if (suffix === 'f') return NAN_BOX | floatToBits(parseReal(text, 32)!.value, 32);
  return suffix === '' ? floatToBits(double.value, 64) : undefined;
}
