import type { Occurrence } from '../assembly';
import { type Site, textOf } from '../source/line';
import { keyOf, spanOf, typedAt } from '../source/trace';
import type { AsmSymbol } from './symbol';

/** A macro of any kind. */
interface Named {
  readonly name: string;
  readonly definition: Site;
}

/** Asked after linking, when each use has found its definition. */
type Describe = () => Pick<Occurrence, 'name' | 'identity' | 'kind'>;

/** Notes where names are typed. A place in a macro's body counts once, however often it is expanded. */
export class Occurrences {
  private readonly entries = new Map<string, { isDefinition: boolean; resolve: () => Occurrence }>();

  symbol(symbol: AsmSymbol, site: Site, isDefinition = false): void {
    this.add(site, isDefinition, () => {
      const { name, definition, value } = symbol.resolved.original ?? symbol.resolved;
      const identity = definition ? `${name}@${keyOf(spanOf(definition))}` : name;
      return { name, identity, kind: value === undefined ? 'label' : 'constant' };
    });
  }

  macro({ name, definition }: Named, site: Site, kind: 'macro' | 'constant' = 'macro'): void {
    this.add(site, site === definition, () => ({
      name,
      identity: `${name}@${keyOf(spanOf(definition))}`,
      kind,
    }));
  }

  list(): Occurrence[] {
    return [...this.entries.values()].map(({ resolve }) => resolve());
  }

  private add(site: Site, isDefinition: boolean, describe: Describe): void {
    const typed = typedAt(site);
    if (!typed) return;
    const span = spanOf(typed);
    // A macro's own label has another name at each use.
    const name = textOf(typed) === textOf(site) ? undefined : textOf(typed);
    const known = this.entries.get(keyOf(span));
    if (!known || (isDefinition && !known.isDefinition)) {
      const resolve = (): Occurrence => ({ ...describe(), span, isDefinition, ...(name && { name }) });
      this.entries.set(keyOf(span), { isDefinition, resolve });
    }
  }
}
