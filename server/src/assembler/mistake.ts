import { counted } from '../base/numbers';
import type { Site } from './source/line';

export interface Advice {
  /** Texts to put in place of the site, best first. */
  readonly replacements?: readonly string[];
  readonly seeAlso?: { readonly site: Site; readonly message: string };
}

/** Gives up on one statement. Assembly goes on with the next. */
export class Mistake extends Error {
  constructor(
    message: string,
    readonly site: Site | undefined,
    readonly advice: Advice = {},
  ) {
    super(message);
  }
}

/** Gives up on the whole assembly, because the input runs away. */
export class Abort extends Mistake {}

/** A mistake that ends in "did you mean", where there is anything to suggest. */
export function misspelt(message: string, site: Site | undefined, replacements: readonly string[]): Mistake {
  const hint = replacements.length > 0 ? `; did you mean ${quoted(replacements[0])}?` : '';
  return new Mistake(message + hint, site, { replacements });
}

export function redefined(message: string, site: Site | undefined, first: Site | undefined): Mistake {
  const seeAlso = first && { site: first, message: 'it was first defined here' };
  return new Mistake(message, site, { seeAlso });
}

/** For a use of a macro of any kind. */
export function wrongCount(
  { name, parameters, definition }: { name: string; parameters: readonly unknown[]; definition: Site },
  count: number,
  site: Site,
): Mistake {
  const message = `${quoted(name)} takes ${counted(parameters.length, 'argument')}, not ${count}`;
  return new Mistake(message, site, { seeAlso: { site: definition, message: 'the macro is defined here' } });
}

/** The user's text in quotes, cut short if it would swamp the message. */
export function quoted(text: string): string {
  return `'${text.length > 80 ? `${text.slice(0, 77)}...` : text}'`;
}
