import type { DebugProtocol } from '@vscode/debugprotocol';
import { INSPECT_REQUEST, evaluate, splitAssignment, type Query } from '../../analysis/debugging';
import { InputError } from '../../base/problem';
import { inputPaths } from '../../host/inputs';
import { COMMAND_MARK, commandWords, runCommand } from '../console-commands';
import { disassembly } from '../disassembly';
import type { Session } from '../session';
import { stackTrace } from '../stack';
import type { Item } from '../variables/item';
import { tableItem } from '../variables/predictor';
import type { Handlers } from './handlers';

/** Marks a line of the console as the program's input. While the program runs, every line is. */
const INPUT_MARK = /^> ?/;
const MAX_COMPLETIONS = 200;

export const INSPECTING: Handlers = {
  stackTrace: ({ paused, client, execution }, args: DebugProtocol.StackTraceArguments) =>
    stackTrace(paused, client.sources, args, execution.stopped?.inMacro),

  scopes: ({ variables }) => ({ scopes: variables.scopes() }),

  variables: ({ paused, variables }, args: DebugProtocol.VariablesArguments) => ({
    variables: variables.list(paused, args),
  }),

  setVariable(session, { variablesReference, name, value, format }: DebugProtocol.SetVariableArguments) {
    return assign(session, session.variables.child(session.paused, variablesReference, name), value, format);
  },

  setExpression: (session, { expression, value, format }: DebugProtocol.SetExpressionArguments) =>
    assign(session, itemOf(session, expression), value, format),

  evaluate(session, { expression, context, format }: DebugProtocol.EvaluateArguments) {
    const { execution, variables } = session;
    if (context === 'repl' && (execution.running || INPUT_MARK.test(expression))) {
      const text = expression.replace(INPUT_MARK, '').replace(/\r?\n$/, '');
      for (const line of text.split(/\r?\n/)) execution.type(line);
      return { result: '', variablesReference: 0 };
    }
    if (context === 'repl' && COMMAND_MARK.test(expression)) {
      return { result: runCommand(session, expression), variablesReference: 0 };
    }
    const sides = context === 'repl' ? splitAssignment(expression) : undefined;
    const { value, name, evaluateName, ...rest } = sides
      ? assign(session, itemOf(session, sides[0]), sides[1], format)
      : variables.describe(session.paused, itemOf(session, expression), format?.hex);
    return { result: value, ...rest };
  },

  completions({ debuggee, execution, client }, { text, column }: DebugProtocol.CompletionsArguments) {
    if (execution.running || INPUT_MARK.test(text)) return { targets: [] };
    const typed = text.slice(0, client.sources.column(column) - 1);
    const [start] = /[\w.]*$/.exec(typed.slice(-100).toLowerCase()) ?? [''];
    const [words, type] = COMMAND_MARK.test(text)
      ? [commandWords(typed), 'keyword']
      : [debuggee.names.all(), 'variable'];
    const fitting = words.filter((word) => word.toLowerCase().startsWith(start));
    return { targets: fitting.slice(0, MAX_COMPLETIONS).map((label) => ({ label, type })) };
  },

  disassemble: ({ paused, client }, args: DebugProtocol.DisassembleArguments) => ({
    instructions: disassembly(paused, client.sources, args),
  }),

  readMemory: ({ paused, memory }, args: DebugProtocol.ReadMemoryArguments) => memory.read(paused, args),

  writeMemory(session, args: DebugProtocol.WriteMemoryArguments) {
    const written = session.memory.write(session.paused, args);
    session.edited();
    return written;
  },

  source(_, { source }: DebugProtocol.SourceArguments) {
    throw new InputError(`${source?.path ?? 'the source'} is not on this machine`);
  },

  [INSPECT_REQUEST]: ({ paused }, query: Query) => paused.inspector.answer(query),

  'hunch/inputs': () => ({ paths: inputPaths() }),
};

function itemOf({ paused }: Session, expression: string): Item {
  const table = paused.names.table(expression.trim());
  return table ? tableItem(table) : { name: expression, place: evaluate(expression, paused.names) };
}

function assign(
  session: Session,
  item: Item,
  text: string,
  format?: DebugProtocol.ValueFormat,
): DebugProtocol.Variable {
  const { paused, variables } = session;
  if (!item.place?.write) throw new InputError(`${item.name.trim()} cannot be changed`);
  // An editor offers the shown text to edit, and what follows the number may be left in.
  const expression = text.replace(/^(\s*-?\w+) (\([^()]*\)|<[^<>]*>)\s*$/, '$1');
  paused.assign(item.place, evaluate(expression, paused.names).read());
  session.edited();
  return variables.describe(paused, item, format?.hex);
}
