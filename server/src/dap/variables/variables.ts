import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { fits } from '../../isa/bits';
import type { Debuggee } from '../debuggee';
import { readAvailable, addressOf, valueText, type Place } from '../../analysis/debugging';
import type { Item } from './item';
import { dataItems, csrItems, registerItems } from './machine';
import { pipelineItems } from './pipeline';
import { predictorItems } from './predictor';
import { statisticsItems } from './statistics';

const SCOPES: readonly (readonly [name: string, items: (debuggee: Debuggee) => Item[]])[] = [
  ['Registers', registerItems],
  ['Predictor', predictorItems],
  ['Pipeline', pipelineItems],
  ['Statistics', statisticsItems],
  ['CSRs', csrItems],
  ['Data', dataItems],
];

/** The most entries listed at once to a client that does not page. More come in ranges. */
const MAX_LISTED = 4096;

/** Gives numbers to the items that the client may open. A scope's number never changes; others last one stop. */
export class Variables {
  private items: Item[] = [];
  /** The numbers given out at earlier stops, which are never given again. */
  private spent = SCOPES.length;

  forget(): void {
    this.spent += this.items.length;
    this.items = [];
  }

  scopes(): DebugProtocol.Scope[] {
    return SCOPES.map(([name], i) => ({
      name,
      variablesReference: i + 1,
      expensive: false,
      presentationHint: name === 'Registers' ? 'registers' : undefined,
    }));
  }

  list(debuggee: Debuggee, args: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const items = childrenOf(this.item(debuggee, args.variablesReference), args);
    return items.map((item) => this.describe(debuggee, item, args.format?.hex));
  }

  child(debuggee: Debuggee, reference: number, name: string): Item {
    const { children, entries } = this.item(debuggee, reference);
    const index = /\[(\d+)\]$/.exec(name)?.[1];
    const item =
      children?.().find((item) => item.name === name) ??
      (entries && Number(index) < entries.count ? entries.at(Number(index)) : undefined);
    if (!item) throw new InputError(`there is no variable ${name}`);
    return item;
  }

  describe(debuggee: Debuggee, item: Item, inHex = false): DebugProtocol.Variable {
    const { name, text = '', place, expression, meaning, children, entries } = item;
    return {
      name,
      value: place ? (place.show?.(inHex) ?? valueText(place.read(), debuggee.names.xlen, inHex)) : text,
      type: meaning,
      evaluateName: expression,
      variablesReference: children || entries ? this.spent + this.items.push(item) : 0,
      indexedVariables: entries?.count,
      memoryReference: place && memoryReference(debuggee, place),
      presentationHint: place?.write ? undefined : { attributes: ['readOnly'] },
    };
  }

  private item(debuggee: Debuggee, reference: number): Item {
    const scope = SCOPES[reference - 1] as (typeof SCOPES)[number] | undefined;
    if (scope) return { name: scope[0], children: () => scope[1](debuggee) };
    const item = this.items[reference - this.spent - 1] as Item | undefined;
    if (!item) throw new InputError(`variable ${reference} is not one of this stop's`);
    return item;
  }
}

function childrenOf(
  { children, entries }: Item,
  { filter, start = 0, count }: DebugProtocol.VariablesArguments,
): Item[] {
  if (!entries || filter === 'named') {
    const named = filter === 'indexed' ? [] : (children?.() ?? []);
    return named.slice(start, count ? start + count : undefined);
  }
  return range(entries, start, Math.min(entries.count, count ? start + count : Infinity));
}

function range(entries: NonNullable<Item['entries']>, start: number, end: number): Item[] {
  const size = end - start > MAX_LISTED ? MAX_LISTED : 1;
  return Array.from({ length: Math.max(0, Math.ceil((end - start) / size)) }, (_, i) => {
    const first = start + i * size;
    const stop = Math.min(first + size, end);
    return size === 1
      ? entries.at(first)
      : { name: `[${first}..${stop - 1}]`, children: () => range(entries, first, stop) };
  });
}

/** Where it is in memory, or else what it points at. */
function memoryReference({ simulation: { machine } }: Debuggee, place: Place): string | undefined {
  if (place.address !== undefined) return hex(place.address);
  const { hart } = machine;
  const value = place.read();
  if (typeof value !== 'bigint' || !fits(value, hart.xlen)) return undefined;
  const address = addressOf(value, hart.xlen);
  return readAvailable(hart, address, 1).length > 0 ? hex(address) : undefined;
}
