import type { Facts, Trigger } from '../timeline/trigger';
import { InputError } from '../../base/problem';
import { compile, type Scope } from './evaluate';
import { namesIn, parseExpression } from './syntax';
import { floatText, isTrue } from './value';

export interface Conditions {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

const HIT_TESTS: Readonly<Record<string, (times: number, wanted: number) => boolean>> = {
  '': (times, wanted) => times === wanted,
  '=': (times, wanted) => times === wanted,
  '==': (times, wanted) => times === wanted,
  '!=': (times, wanted) => times !== wanted,
  '>': (times, wanted) => times > wanted,
  '>=': (times, wanted) => times >= wanted,
  '<': (times, wanted) => times < wanted,
  '<=': (times, wanted) => times <= wanted,
  '%': (times, wanted) => times % wanted === 0,
};

/**
 * A trigger with the user's conditions on it. A condition that cannot be evaluated holds, so that the user
 * stops and can see why. `facts` names what the trigger tells of each step.
 */
export function withConditions(
  trigger: Trigger,
  { condition, hitCondition, logMessage }: Conditions,
  scope: Scope,
  facts: readonly string[] = [],
): Trigger {
  return {
    ...trigger,
    ...(condition?.trim() && tested(trigger, condition, scope, facts)),
    counts: hitCondition?.trim() ? hitTest(hitCondition) : undefined,
    log: logMessage ? template(logMessage, scope) : undefined,
  };
}

function tested(trigger: Trigger, condition: string, scope: Scope, facts: readonly string[]): Trigger {
  const test = compile(condition, scope, facts);
  const passes = (known: Facts): boolean =>
    orElse(
      () => isTrue(test(known).read()),
      () => true,
    );
  const readsMachine = namesIn(parseExpression(condition)).some(({ name }) => !facts.includes(name));
  return readsMachine
    ? { holds: (known) => (trigger.holds?.(known) ?? true) && passes(known) }
    : { admits: passes };
}

function hitTest(text: string): (times: number) => boolean {
  const [, operator, digits] = /^([=!<>%]*)(\d+)(?:===?0)?$/.exec(text.replace(/[\s,_]/g, '')) ?? [];
  if (!Object.hasOwn(HIT_TESTS, operator) || (operator === '%' && Number(digits) === 0)) {
    throw new InputError(`a hit count is a number, perhaps after >, >=, <, <=, != or %, not '${text}'`);
  }
  return (times) => HIT_TESTS[operator](times, Number(digits));
}

/** Text with `{expression}`s in it. */
function template(message: string, scope: Scope): (facts: Facts) => string {
  const parts = message.split(/\{([^{}]*)\}/).map((part, i) => {
    if (i % 2 === 0) return () => part;
    const expression = compile(part, scope);
    const text = (facts: Facts): string => {
      const value = expression(facts).read();
      return typeof value === 'number' ? floatText(value) : String(value);
    };
    return (facts: Facts) =>
      orElse(
        () => text(facts),
        ({ message }) => `<${message}>`,
      );
  });
  return (facts) => parts.map((part) => part(facts)).join('');
}

function orElse<T>(work: () => T, instead: (error: InputError) => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return instead(error);
    throw error;
  }
}
