import { assemble } from '../../assembler/assemble';
import type { Assembly } from '../../assembler/assembly';
import { findSymbol, type Program } from '../../program/program';
import type { Files, SourceFile } from '../../base/files';
import { didYouMean } from '../../base/nearest';
import { MEBIBYTE } from '../../base/numbers';
import { InputError, hasErrors, type Problem } from '../../base/problem';
import { decodeText, utf16Encoding } from '../../base/text';
import { isElf, readElf } from '../../formats/elf/read';
import { LIBRARY } from '../../environments/library/functions';
import type { ProgramIo } from '../../environments/io';
import { resolveModel } from '../../pipelines/model';
import type { Job } from './job';
import { readComments } from '../options/comment';
import { readConfigFile } from '../options/config-file';
import type { OptionKey, Options } from '../options/keys';
import { OptionLayer } from '../options/layer';
import { startingRegisters } from '../options/registers';
import { resolveIn } from '../options/values';

export interface JobRequest {
  /** One ELF file, or assembly files to link. The first is the one whose `hunch.json` applies. */
  readonly paths: readonly string[];
  /** An editor serves unsaved text through this. */
  readonly files: Files;
  /** The editor's settings, which everything else overrides. Keys that are no options are ignored. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Flags or launch arguments, which override everything. Keys that are no options are ignored. */
  readonly overrides?: Readonly<Record<string, unknown>>;
  /** What paths in `settings` and `overrides` start from. Default: the first file's folder. */
  readonly baseFolder?: string;
  /** Whether `NAME.in` is the input when no option names one. */
  readonly inputBeside?: boolean;
  /** The input when there is no file of it. By default the program is left waiting. */
  readonly read?: ProgramIo['read'];
  readonly folder?: ProgramIo['folder'];
  readonly modules?: Job['modules'];
  /** False to leave undefined C functions as errors, for a program that must run without Hunch. */
  readonly supplyLibrary?: boolean;
}

export interface Prepared {
  /** Absent if there are errors. */
  readonly job?: Job;
  /** Present, errors or not, once the assembler has run. */
  readonly assembly?: Assembly;
  readonly options: Options;
  readonly problems: readonly Problem[];
}

/** Gathers the options, and assembles or loads the program. Bad input is in `problems`; this does not throw. */
export function prepare(request: JobRequest): Prepared {
  const layer = new OptionLayer();
  const { problems } = layer;
  let assembly: Assembly | undefined;
  let job: Job | undefined;
  try {
    const inputs = request.paths.map((path) => ({ path, bytes: readInput(request.files, path) }));
    const elf = inputs.find(({ bytes }) => isElf(bytes));
    if (elf && inputs.length > 1)
      throw new InputError('an ELF file cannot be linked with others', { file: elf.path });
    const sources = elf ? [] : inputs.map(({ path, bytes }) => sourceOf(path, bytes));
    gatherOptions(request, sources, layer);
    const loaded = elf ? readElf(elf.bytes, elf.path) : (assembly = assembleAll(request, sources, layer));
    for (const problem of loaded.problems) problems.push(problem);
    if (!hasErrors(problems)) job = createJob(request, loaded.program, layer);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(error.problem);
  }
  return { job, assembly, options: layer.options, problems };
}

/** In rising priority: settings, the nearest `hunch.json`, comments, then flags or launch arguments. */
export function gatherOptions(request: JobRequest, sources: readonly SourceFile[], layer: OptionLayer): void {
  const { files, paths, settings = {}, overrides = {} } = request;
  const base = resolveIn(files, request.baseFolder ?? files.folderOf(paths[0]));
  layer.setKnown(settings, base);
  readConfigFile(files, files.folderOf(paths[0]), layer);
  for (const source of sources.toReversed()) {
    readComments(source, layer, resolveIn(files, files.folderOf(source.path)));
  }
  layer.setKnown(overrides, base);
  layer.capCounts();
  if (request.modules) request.modules.maxMemory = layer.options.maxPredictorMemory;
}

function assembleAll(
  request: JobRequest,
  sources: readonly SourceFile[],
  { options, spans }: OptionLayer,
): Assembly {
  const { files, paths, supplyLibrary = true } = request;
  const seen = new Set(paths.map((path) => files.identify?.(path) ?? path));
  const others = (options.link ?? []).filter(
    (path) => seen.size < seen.add(files.identify?.(path) ?? path).size,
  );
  const linked = others.map((path) => sourceOf(path, readInput(files, path, spans.link)));
  return assemble([...sources, ...linked], {
    dialect: options.dialect === 'auto' ? undefined : options.dialect,
    march: options.march,
    defaultXlen: resolveModel(options).pipeline.xlen,
    textBase: options.textBase,
    dataBase: options.dataBase,
    entry: options.entry,
    includeFolders: options.include,
    defines: options.define,
    files,
    library: supplyLibrary ? LIBRARY : undefined,
    maxLines: options.maxLines,
    maxBytes: options.maxMemory && options.maxMemory * MEBIBYTE,
  });
}

function createJob(request: JobRequest, loaded: Program, { options, spans, problems }: OptionLayer): Job {
  const { files, paths, folder, modules } = request;
  const addressOf = (key: OptionKey, name: string): number => {
    const symbol = findSymbol(loaded, name);
    if (symbol) return symbol.value;
    const hint = didYouMean(
      name,
      loaded.symbols.map((symbol) => symbol.name),
    );
    throw new InputError(`${key}: there is no label '${name}'${hint}`, { span: spans[key], file: paths[0] });
  };
  const registers = startingRegisters(
    options.registers ?? {},
    loaded.xlen,
    (label) => addressOf('registers', label),
    spans.registers,
  );
  const { entry, from, to, stdin } = options;
  const program =
    loaded.origin === 'elf' && entry !== undefined
      ? { ...loaded, entry: addressOf('entry', entry), entryReturns: entry !== '_start' }
      : loaded;
  const inputPath = stdin ?? (request.inputBeside ? inputBeside(paths[0]) : undefined);
  const input = stdin ? readInput(files, stdin, spans.stdin) : inputPath ? files.read(inputPath) : undefined;
  const plain = input && withoutMark(input);
  return {
    path: paths[0],
    program,
    files,
    options,
    model: resolveModel(options),
    region: {
      from: from === undefined ? undefined : addressOf('from', from),
      to: to === undefined ? undefined : addressOf('to', to),
    },
    registers,
    io: { read: plain ? (offset) => plain.subarray(offset) : (request.read ?? (() => undefined)), folder },
    inputPath: input && inputPath,
    modules,
    problems,
  };
}

/** `NAME.in` for `NAME.s`. */
export function inputBeside(path: string): string {
  return `${path.replace(/\.[^./\\]*$/, '')}.in`;
}

function readInput(files: Files, path: string, span?: Problem['span']): Uint8Array {
  const bytes = files.read(path);
  if (!bytes)
    throw new InputError(span ? `there is no file ${path}` : 'there is no such file', { file: path, span });
  return bytes;
}

function sourceOf(path: string, bytes: Uint8Array): SourceFile {
  if (!utf16Encoding(bytes) && bytes.subarray(0, 4096).includes(0)) {
    throw new InputError('this is neither assembly text nor an ELF executable', { file: path });
  }
  return { path, text: decodeText(bytes) };
}

/** An editor's byte-order mark is not something that the user typed for the program. */
function withoutMark(input: Uint8Array): Uint8Array {
  return input[0] === 0xef && input[1] === 0xbb && input[2] === 0xbf ? input.subarray(3) : input;
}
