import { grouped } from '../base/numbers';
import { InputError } from '../base/problem';
import { type Option, readNumber } from './options';
import { type Family, findDefinition, findOption } from './spec';
import { excerpt, readSpec, type SpecNode, writeSpec } from './syntax';

const MAX_SWEEP = 10_000;

/**
 * One SPEC for each combination of the ranges in `text`, the last range moving fastest. In `key=2..16` a
 * size steps by powers of two and any other number by one.
 */
export function expandSweeps(text: string, family: Family): string[] {
  return expand(readSpec(text), family).map(writeSpec);
}

function expand({ word, args }: SpecNode, family: Family): SpecNode[] {
  const definition = findDefinition(word, family);
  let combinations: SpecNode['args'][] = [[]];
  for (const { key, value } of args) {
    const option = findOption(definition, key);
    const values = option.family
      ? expand(value, option.family())
      : steps(value, option, `${definition.name}: ${key}`);
    checkCount(combinations.length * values.length);
    combinations = combinations.flatMap((earlier) => values.map((value) => [...earlier, { key, value }]));
  }
  return combinations.map((args) => ({ word, args }));
}

function steps(node: SpecNode, option: Option, label: string): SpecNode[] {
  const range = option.min === undefined ? null : /^(\w+)\s*\.\.\s*(\w+)$/.exec(node.word);
  if (!range || node.args.length > 0) return [node];
  const [first, last] = range.slice(1).map((end) => {
    if (typeof option.read(end) === 'number') return readNumber(end);
    throw new InputError(`${label} must be ${option.expects}, so a range cannot end at ${excerpt(end)}`);
  });
  if (first > last) throw new InputError(`${label}: write the range upwards, as ${last}..${first}`);
  const values: SpecNode[] = [];
  for (let value = first; value <= last; value = option.kind === 'size' ? 2 * value || 1 : value + 1) {
    checkCount(values.push({ word: String(value), args: [] }));
  }
  return values;
}

function checkCount(count: number): void {
  if (count > MAX_SWEEP) throw new InputError(`a sweep may hold at most ${grouped(MAX_SWEEP)} SPECs`);
}
