import { outsideState } from '../../base/state';
import type { ProgramIo } from '../../machine/io';
import { fault } from '../halt';
import { readable, toBytes } from './bytes';
import { FileContents, OpenFile, type OpenMode } from './file';
import type { Stream } from './stream';
import { StandardInput, StandardOutput } from './terminal';

const MAX_OPEN_FILES = 64;

/** Linux's error numbers, which its calls return negated. */
export const enum Errno {
  NoEntry = 2,
  BadDescriptor = 9,
  NoMemory = 12,
  Access = 13,
  Exists = 17,
  NoDevice = 19,
  Invalid = 22,
  TooManyFiles = 24,
  NotTerminal = 25,
  IllegalSeek = 29,
  Range = 34,
  NoSuchCall = 38,
}

/** The standard streams and the open files. Whatever fails here returns a negated Errno. */
export class Descriptors {
  readonly stdin: StandardInput;
  readonly stdout: StandardOutput;
  readonly stderr: StandardOutput;
  private readonly streams: (Stream | undefined)[];
  /** Also those that were closed, since the folder only tells how a file was before the run. */
  private readonly files = new Map<string, FileContents>();
  private readonly notes = new Set<string>();

  constructor(private readonly io: ProgramIo) {
    outsideState(io);
    const total = { bytes: 0, writes: 0 };
    this.stdin = new StandardInput(io);
    this.stdout = new StandardOutput(io, 'stdout', total);
    this.stderr = new StandardOutput(io, 'stderr', total);
    this.streams = [this.stdin, this.stdout, this.stderr];
  }

  get(descriptor: number): Stream | undefined {
    return this.streams[descriptor];
  }

  numberOf(stream: Stream): number {
    return this.streams.indexOf(stream);
  }

  print(text: string): void {
    this.stdout.write(toBytes(text));
  }

  /** Tells the user, once for each topic, why a call failed that the program may not check. */
  note(topic: string, message: string): void {
    if (this.notes.has(topic)) return;
    this.notes.add(topic);
    this.stderr.write(new TextEncoder().encode(`hunch: ${message}\n`));
  }

  open(name: string, mode: OpenMode): number {
    const path = readable(name).replace(/^(\.\/)+/, '');
    if (!this.io.folder) {
      const remedy = 'grant a folder with --folder DIR, or "folder" in the launch configuration';
      this.note('folder', `the program may not open ${JSON.stringify(path)}: ${remedy}`);
      return -Errno.Access;
    }
    const found = this.find(path);
    if (!found && !mode.create) return -Errno.NoEntry;
    if (found && mode.exclusive) return -Errno.Exists;
    const file = found ?? new FileContents(path, new Uint8Array(0));
    if (!found || (mode.truncate && mode.write)) {
      if (!this.io.folder.write(path, new Uint8Array(0))) return -Errno.Access;
      file.resize(0);
    }
    this.files.set(path, file);
    return this.add(new OpenFile(file, mode));
  }

  add(stream: Stream): number {
    let descriptor = 0;
    while (this.streams[descriptor]) descriptor++;
    if (descriptor >= MAX_OPEN_FILES) return -Errno.TooManyFiles;
    this.streams[descriptor] = stream;
    return descriptor;
  }

  /** What is there to read, if anything, or an error. */
  read(descriptor: number, length: number): Uint8Array | number {
    const stream = this.get(descriptor);
    if (!stream?.readable) return -Errno.BadDescriptor;
    return length < 0 ? -Errno.Invalid : stream.readSome(length);
  }

  write(descriptor: number, bytes: Uint8Array): number {
    const stream = this.get(descriptor);
    if (!stream?.writable) return -Errno.BadDescriptor;
    stream.write(bytes);
    return bytes.length;
  }

  seek(descriptor: number, offset: number, whence: number): number {
    const stream = this.get(descriptor);
    if (!stream) return -Errno.BadDescriptor;
    return stream instanceof OpenFile ? (stream.seek(offset, whence) ?? -Errno.Invalid) : -Errno.IllegalSeek;
  }

  flush(descriptor: number): number {
    const stream = this.get(descriptor);
    if (stream instanceof OpenFile && !this.store(stream.file))
      fault(`cannot write the file ${stream.file.path}`);
    return stream ? 0 : -Errno.BadDescriptor;
  }

  /** The path of a file that could not be written, if there is one. */
  flushAll(): string | undefined {
    return [...this.files.values()].filter((file) => !this.store(file))[0]?.path;
  }

  close(descriptor: number): number {
    const result = this.flush(descriptor);
    // Course simulators keep the console open whatever the program closes.
    if (result === 0 && descriptor > 2) this.streams[descriptor] = undefined;
    return result;
  }

  private find(path: string): FileContents | undefined {
    const known = this.files.get(path);
    if (known) return known;
    const bytes = this.io.folder?.read(path);
    return bytes && new FileContents(path, bytes);
  }

  private store(file: FileContents): boolean {
    if (file.dirty && this.io.folder?.write(file.path, file.bytes.slice())) file.dirty = false;
    return !file.dirty;
  }
}
