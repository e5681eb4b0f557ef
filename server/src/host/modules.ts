import { Console } from 'node:console';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { extname, resolve } from 'node:path';
import { type Context, createContext, Script } from 'node:vm';
import type { Files } from '../base/files';
import { grouped, MEBIBYTE } from '../base/numbers';
import { InputError } from '../base/problem';
import { decodeText, splitLines } from '../base/text';
import type { ModuleLoader } from '../analysis/session';
import { compileModule, HIDE_METERING } from './compile';
import { errorCode, nodeFiles, realPath } from './files';
import { noteInput } from './inputs';
import { MemoryMeter, usedBytes } from './memory-meter';

const TIME_LIMIT_MS = 5000;
const MEMORY_LIMIT_MIB = 768;
const SUFFIXES = ['', '.ts', '.js', '.mjs', '.cjs', '.json', '/index.ts', '/index.js'];

/** Loads the user's JavaScript and TypeScript. It reads each file once, so make a new one for each job. */
export function nodeModules(files: Files = nodeFiles(), timeLimitMs = TIME_LIMIT_MS): ModuleLoader {
  return new NodeModules(files, timeLimitMs);
}

/** The modules of one job, all together, hold more memory than they may. */
export class ModuleMemoryError extends InputError {}

interface Source {
  readonly text: string;
  script?: Script;
}

/** The contexts keep modules' variables apart. They are no sandbox, which is why this needs trust. */
class NodeModules implements ModuleLoader {
  readonly activity: ModuleLoader['activity'] = { path: '', method: undefined };
  maxMemory: number | undefined;
  private meter: MemoryMeter | undefined;
  /** By path: the bytes in use before its first copy was made, and how many that took. */
  private readonly predictors = new Map<string, { before: number; bytes?: number }>();
  private readonly sources = new Map<string, Source | undefined>();
  private watch: { context: Context; script: Script } | undefined;
  private guarding = false;

  constructor(
    private readonly files: Files,
    private readonly timeLimitMs: number,
  ) {}

  load(path: string, random: () => number): unknown {
    if (!this.source(path)) throw new InputError(`cannot find the custom predictor ${path}`);
    // Standard output may be a report or a protocol. Promises never run, since nothing could time them out.
    const console = new Console(process.stderr);
    const context = createContext({ console }, { microtaskMode: 'afterEvaluate' });
    (new Script(`${HIDE_METERING}; Math`).runInContext(context) as Math).random = random;
    return this.guard(() => {
      this.weigh();
      if (!this.predictors.has(path)) this.predictors.set(path, { before: usedBytes() });
      this.meter!.copied(this.predictors.get(path)!.bytes ?? 0);
      Object.assign(this.activity, { path, method: '' });
      const exports = this.run(path, context, new Map());
      this.activity.method = undefined;
      return exports;
    });
  }

  guard<T>(work: () => T): T {
    if (this.guarding) return work();
    const { context, script } = (this.watch ??= { context: createContext(), script: new Script('work()') });
    context.work = work;
    // In a big heap it is slow to start, which must not use up the module's time.
    const meter = (this.meter ??= new MemoryMeter((this.maxMemory ?? MEMORY_LIMIT_MIB) * MEBIBYTE));
    const before = meter.latest;
    this.guarding = true;
    try {
      const result = script.runInContext(context, { timeout: this.timeLimitMs, displayErrors: false }) as T;
      meter.look(0);
      this.weigh();
      return result;
    } catch (error) {
      throw this.blame(error, usedBytes() - before);
    } finally {
      this.guarding = false;
      meter.passed = undefined;
      this.activity.method = undefined;
    }
  }

  private weigh(): void {
    for (const first of this.predictors.values()) first.bytes ??= Math.max(usedBytes() - first.before, 0);
  }

  private run(path: string, context: Context, loaded: Map<string, { exports: unknown }>): unknown {
    const known = loaded.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    loaded.set(path, module);
    const require = (name: string): unknown => {
      if (!name.startsWith('.')) return requireFromNode(path, name);
      const found = candidates(this.files, path, name).find((name) => this.source(name));
      if (!found) throw new Error(`cannot find the module '${name}'`);
      return this.run(found, context, loaded);
    };
    const body = this.compile(path).runInContext(context) as (...parameters: unknown[]) => void;
    body.call(module.exports, module.exports, require, module, this.meter);
    return module.exports;
  }

  private source(path: string): Source | undefined {
    if (!this.sources.has(path)) {
      const bytes = this.files.read(path);
      this.sources.set(path, bytes && { text: decodeText(bytes) });
    }
    return this.sources.get(path);
  }

  private compile(path: string): Script {
    const source = this.source(path) ?? { text: '' };
    try {
      source.script ??= new Script(compileModule(path, source.text), { filename: path, lineOffset: -1 });
      return source.script;
    } catch (error) {
      const { message, stack = '', loc } = error as Error & { loc?: { line: number; column: number } };
      const line = loc?.line ?? Number(/:(\d+)\n/.exec(stack)?.[1] ?? 1);
      throw this.errorAt(path, line, `has a syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}`, path);
    }
  }

  /** An error in the user's terms if their module caused it; else the error itself. */
  private blame(error: unknown, growth: number): unknown {
    const { path, method } = this.activity;
    const during = method === undefined ? '' : method ? ` in ${method}()` : ' while loading';
    if (this.meter?.passed) {
      const { message, where } = this.errorIn(error, `was stopped${during}: ${this.overuse(this.meter)}`);
      return new ModuleMemoryError(message, where);
    }
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
      // On a slow machine, a leak can run out of time first.
      const taken =
        growth > 128 * MEBIBYTE ? ` and ${grouped(Math.round(growth / MEBIBYTE))} MiB of memory` : '';
      const what = `was stopped${during} after ${this.timeLimitMs / 1000} seconds${taken}; does it loop for ever?`;
      return this.errorAt(path, this.lineOf(path, method), what, path);
    }
    if (method === undefined || error instanceof InputError) return error;
    const { message = error } = Object(error) as Partial<Error>;
    const why = typeof message === 'object' ? 'it threw an object' : String(message);
    return this.errorIn(error, `failed${during}: ${why}`);
  }

  private overuse({ passed, limit }: MemoryMeter): string {
    const others = [...this.predictors.keys()].filter((path) => path !== this.activity.path);
    const who = others.length > 0 ? `together with ${others.join(' and ')}, it` : 'it';
    return passed === 'heap'
      ? `${who} has filled the memory that JavaScript has for objects; if that is no leak, use typed arrays`
      : `${who} holds more than ${grouped(limit / MEBIBYTE)} MiB of memory; if that is no leak, raise max-predictor-memory`;
  }

  /** On the innermost line of the user's that the error came through. */
  private errorIn(error: unknown, what: string): InputError {
    const { path, method } = this.activity;
    for (const frame of splitLines(String((Object(error) as Partial<Error>).stack))) {
      const [, place = '', line] = /^\s+at (.*):(\d+):\d+\)?$/.exec(frame) ?? [];
      const file = [...this.sources.keys()].find((file) => place === file || place.endsWith(`(${file}`));
      if (file) return this.errorAt(file, Number(line), what, path);
    }
    return this.errorAt(path, this.lineOf(path, method), what, path);
  }

  /** Where a method seems to be defined, for a failure that leaves no stack. */
  private lineOf(path: string, method = ''): number {
    const definition = new RegExp(`^(?!\\s*(//|/?\\*)).*(?<![.\\w])${method}\\s*[(:=]`);
    const lines = splitLines(this.source(path)?.text ?? '');
    const index = method ? lines.findIndex((line) => definition.test(line)) : 0;
    return Math.max(index, 0) + 1;
  }

  /** Compiling keeps lines but not columns, so the whole line is marked. */
  private errorAt(file: string, line: number, what: string, predictor: string): InputError {
    const text = splitLines(this.source(file)?.text ?? '')[line - 1] ?? '';
    const span = { file, line, column: Math.max(text.search(/\S/), 0) + 1, endColumn: text.length + 1 };
    return new InputError(`the custom predictor ${predictor} ${what}`, { span });
  }
}

/** Notes as inputs a module and those that it names, without running any. */
export function noteModule(path: string, files = nodeFiles(), seen = new Set<string>()): void {
  if (seen.has(realPath(path))) return;
  seen.add(realPath(path));
  let text = '';
  try {
    text = decodeText(files.read(path) ?? new Uint8Array());
  } catch {
    // Loading it will say what is wrong.
  }
  for (const [, name] of text.matchAll(/\b(?:from|import|require)[\s(]{0,99}['"`](\.[^'"`\n]*)/g))
    for (const candidate of candidates(files, path, name)) noteModule(candidate, files, seen);
}

/** The files that a relative import may mean, the likeliest first. */
function candidates(files: Files, from: string, name: string): string[] {
  const base = files.join(files.folderOf(from), name);
  const names = [...SUFFIXES.map((suffix) => base + suffix), base.replace(/\.([cm]?)js$/, '.$1ts')];
  return names.filter((name) => extname(name) !== '');
}

/** A package or a module of Node's. What these read for the user is an input too. */
function requireFromNode(from: string, name: string): unknown {
  const require = createRequire(resolve(from));
  const exports: unknown = require(name);
  Object.keys(require.cache).forEach(noteInput);
  if (exports !== fs) return exports;
  const noting =
    (read: typeof fs.readFileSync | typeof fs.openSync) =>
    (...args: unknown[]): unknown => {
      noteInput(String(args[0]));
      return Reflect.apply(read, fs, args);
    };
  return { ...fs, readFileSync: noting(fs.readFileSync), openSync: noting(fs.openSync) };
}
