// The door to a program's text: its words, its symbols, and what may stand at a position.

export type { Occurrence } from '../assembler/assembly';
export { looksForeign } from '../assembler/foreign';
export type { CallDescription } from '../environments/calls/call';
export { environmentCalls } from '../environments/calls/tables';
export { LIBRARY } from '../environments/library/functions';
export type { Dialect } from '../program/program';
export { commentEntries, type CommentEntry } from './options/comment';
export { parseInteger } from './options/values';
export * from './source/code-table';
export * from './source/functions';
export * from './source/option-context';
export * from './source/option-values';
export * from './source/source-index';
export * from './source/vocabulary';
