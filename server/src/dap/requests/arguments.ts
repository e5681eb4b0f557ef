import { InputError } from '../../base/problem';

type Simple = keyof typeof SIMPLE;
/** A list holds one shape for all its items. In an object, a key that ends in `?` may be absent. */
type Shape = Simple | readonly [Shape] | { readonly [key: string]: Shape };

const SIMPLE = {
  text: (value: unknown) => typeof value === 'string',
  'a whole number': Number.isSafeInteger,
  'a whole number from 0': (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0,
};
const INTEGER = 'a whole number';
const COUNT = 'a whole number from 0';

const CONDITIONS: Shape = { 'condition?': 'text', 'hitCondition?': 'text', 'logMessage?': 'text' };
const MEMORY: Shape = { memoryReference: 'text', 'offset?': INTEGER };
const LAUNCH: Shape = { 'cwd?': 'text', 'folder?': 'text', 'settings?': {}, 'unsaved?': {} };

/** What the handlers rely on. Other arguments are not looked at. */
const SHAPES: Readonly<Record<string, Shape>> = {
  launch: LAUNCH,
  restart: { 'arguments?': LAUNCH },
  setBreakpoints: {
    source: { path: 'text' },
    'breakpoints?': [{ line: COUNT, ...CONDITIONS }],
    'lines?': [COUNT],
  },
  setFunctionBreakpoints: { breakpoints: [{ name: 'text', ...CONDITIONS }] },
  setInstructionBreakpoints: {
    breakpoints: [{ instructionReference: 'text', 'offset?': INTEGER, ...CONDITIONS }],
  },
  setDataBreakpoints: { breakpoints: [{ dataId: 'text', 'accessType?': 'text', ...CONDITIONS }] },
  setExceptionBreakpoints: { 'filters?': ['text'], 'filterOptions?': [{ filterId: 'text', ...CONDITIONS }] },
  dataBreakpointInfo: { name: 'text', 'variablesReference?': COUNT, 'bytes?': COUNT },
  stackTrace: { 'startFrame?': COUNT, 'levels?': COUNT },
  variables: { variablesReference: COUNT, 'start?': COUNT, 'count?': COUNT },
  setVariable: { variablesReference: COUNT, name: 'text', value: 'text' },
  setExpression: { expression: 'text', value: 'text' },
  evaluate: { expression: 'text' },
  completions: { text: 'text', column: COUNT },
  disassemble: { ...MEMORY, 'instructionOffset?': INTEGER, instructionCount: COUNT },
  readMemory: { ...MEMORY, count: COUNT },
  writeMemory: { ...MEMORY, data: 'text' },
};

/** A request's arguments, once they have the shape that it needs. Some clients write null for "absent". */
export function checkedArguments(command: string, args: unknown): object {
  return checked(args ?? {}, SHAPES[command] ?? {}, command, ': ') as object;
}

function checked(value: unknown, shape: Shape, name: string, joint = '.'): unknown {
  const refuse = (wanted: string): never => {
    throw new InputError(`${name} must be ${wanted}`);
  };
  if (typeof shape === 'string') return SIMPLE[shape](value) ? value : refuse(shape);
  if (Array.isArray(shape)) {
    const items: unknown[] = Array.isArray(value) ? value : refuse('a list');
    return items.map((item, i) => checked(item, shape[0] as Shape, `${name}[${i}]`));
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return refuse('an object');
  const fields = Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null));
  for (const [spelled, inner] of Object.entries(shape)) {
    const key = spelled.replace(/\?$/, '');
    if (key === spelled || key in fields) fields[key] = checked(fields[key], inner, name + joint + key);
  }
  return fields;
}
