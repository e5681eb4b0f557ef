// The door to a program's text: its words, its symbols, and what may stand at a position.

export type { Occurrence } from '../assembler/assembly';
export { looksForeign } from '../assembler/foreign';
export type { CallDescription } from '../environments/calls/call';
export { environmentCalls } from '../environments/calls/tables';
export { LIBRARY } from '../environments/library/functions';
export type { Dialect } from '../program/program';
export { commentEntries, type CommentEntry } from './options/comment';
export { parseInteger } from './options/values';
export { linesWithCode, WORDS_PER_LINE, wordsOn, type CodeWord } from './source/code-table';
export { functionsOf, type CodeFunction } from './source/functions';
export { optionContext, type OptionContext } from './source/option-context';
export { choicesAt, choicesFor, describeSpec, type Choice } from './source/option-values';
export {
  EMPTY_INDEX,
  FOREIGN,
  indexSources,
  onSourceRows,
  textsOf,
  type Definition,
  type SourceIndex,
  type TextOf,
} from './source/source-index';
export {
  formFor,
  formsFor,
  keywordNamed,
  KEYWORDS,
  writtenForm,
  type Form,
  type Keyword,
  type OperandKind,
} from './source/vocabulary';
