import { didYouMean, nearest } from '../../base/nearest';
import { grouped } from '../../base/numbers';
import { InputError, type Problem, type Span } from '../../base/problem';
import { KEYS, OPTION_KEYS, dashed, findKey, type OptionKey, type Options } from './keys';
import { mergeOptions, readOption, type Resolve } from './values';

/** The options from one or more places, with where each was written and what was wrong. */
export class OptionLayer {
  options: Options = {};
  readonly spans: Partial<Record<OptionKey, Span>> = {};
  readonly problems: Problem[] = [];

  /** Reads one key. A wrong one becomes a problem, at `where` if the key came from a file. */
  set(name: string, value: unknown, resolve: Resolve, where?: { key: Span; value: Span }): void {
    const key = findKey(name);
    if (!key) {
      const known = OPTION_KEYS.map(dashed);
      this.problems.push({
        severity: 'error',
        message: `unknown key '${name}'${didYouMean(name, known) || `; the keys are ${known.join(', ')}`}`,
        span: where?.key,
        replacements: nearest(name, known),
      });
      return;
    }
    try {
      this.options = mergeOptions(this.options, readOption(key, value, resolve));
      this.spans[key] = where?.value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push({ ...error.problem, span: where?.value });
    }
  }

  /** Takes the option keys from settings or launch arguments, where other keys and empty values are normal. */
  setKnown(values: Readonly<Record<string, unknown>>, resolve: Resolve): this {
    for (const [name, value] of Object.entries(values)) {
      if (findKey(name) && value !== undefined && value !== null && value !== '')
        this.set(name, value, resolve);
    }
    return this;
  }

  /** For once all places have been read, since a value that is overridden deserves no warning. */
  capCounts(): void {
    for (const key of OPTION_KEYS) {
      const { most = Infinity } = KEYS[key];
      const count = this.options[key];
      if (typeof count !== 'number' || count <= most) continue;
      const message = `${dashed(key)} can be at most ${grouped(most)}, so that is used and not ${grouped(count)}`;
      this.problems.push({ severity: 'warning', message, span: this.spans[key] });
      this.options = { ...this.options, [key]: most };
    }
  }
}
