import type { Expression } from '../expressions/expression';
import type { Position } from '../sections/section';
import type { Site } from '../source/line';

/** In rising strength: between files, the strongest definition wins. */
export const BINDINGS = ['local', 'weak', 'common', 'global'] as const;

/** A name in one file. It is a label if it has a `position`, and a constant or alias if it has a `value`. */
export class AsmSymbol {
  position?: Position;
  value?: Expression;
  definition?: Site;
  firstUse?: Site;
  /** Undefined until a directive says. */
  binding?: (typeof BINDINGS)[number];
  type?: 'function' | 'object';
  size?: Expression;
  /** Of a symbol from `.eqv`, which is read again at each use. */
  formula?: Site;
  /** Whether a conditional branch, or else a plain jump, goes to it. */
  targetOf?: 'branch' | 'jump';
  /** The definition that counts: in another file, once the linker has found one there. */
  resolved: AsmSymbol = this;

  constructor(
    readonly name: string,
    /** False for numeric labels and for `.`, which programs do not list. */
    readonly listed = true,
    /** The symbol that `.set` replaced with this one. */
    readonly original?: AsmSymbol,
  ) {}

  get defined(): boolean {
    return this.position !== undefined || this.value !== undefined;
  }

  get exported(): boolean {
    return this.binding !== undefined && this.binding !== 'local';
  }
}
