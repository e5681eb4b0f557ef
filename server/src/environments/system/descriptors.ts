import { grouped } from '../../base/numbers';
import { outsideState } from '../../base/state';
import { fault } from '../halt';
import { Excess, type FileCall, type OpenMode, type ProgramIo, QUOTA } from '../io';
import { readable, toBytes } from './bytes';
import { Errno, errorText } from './errno';
import { OpenFile } from './file';
import type { Stream } from './stream';
import { StandardInput, StandardOutput } from './terminal';

const MAX_OPEN_FILES = 64;
const QUOTAS = new Map([
  [Excess.Files, `pass the limit of ${grouped(QUOTA.files)} files that a program may create`],
  [Excess.Bytes, `pass the limit of ${grouped(QUOTA.mebibytes)} MiB that a program may add to its folder`],
  [Excess.FileSize, `outgrow the limit of ${QUOTA.fileMebibytes} MiB`],
]);

/** The standard streams and the open files. Whatever fails here returns a negated Errno. */
export class Descriptors {
  readonly stdin: StandardInput;
  readonly stdout: StandardOutput;
  readonly stderr: StandardOutput;
  /** Of both output streams. */
  readonly total = { bytes: 0, writes: 0 };
  /** By descriptor. */
  readonly streams: (Stream | undefined)[];
  /** By topic. */
  readonly notes = new Map<string, string>();
  /** How far this run has come in the journal of file calls. */
  readonly place = { offset: 0 };
  private openings = 0;

  constructor(readonly io: ProgramIo) {
    outsideState(io);
    this.stdin = new StandardInput(io);
    this.stdout = new StandardOutput(io, 'stdout', this.total);
    this.stderr = new StandardOutput(io, 'stderr', this.total);
    this.streams = [this.stdin, this.stdout, this.stderr];
  }

  get(descriptor: number): Stream | undefined {
    return this.streams[descriptor];
  }

  print(text: string): void {
    this.stdout.write(toBytes(text));
  }

  /** Tells the user, once for each topic, why a call failed that the program may not check. */
  note(topic: string, message: string): void {
    if (this.notes.has(topic)) return;
    this.notes.set(topic, message);
    this.stderr.write(new TextEncoder().encode(`hunch: ${message}\n`));
  }

  open(name: string, mode: OpenMode): number {
    const descriptor = this.freeDescriptor();
    if (descriptor < 0) return descriptor;
    const file = { descriptor, serial: this.openings, path: pathOf(name), mode };
    const identity = this.perform({ kind: 'open', file }) as number;
    if (identity < 0) return identity;
    this.openings++;
    if (mode.truncate) this.changed(identity);
    return this.add(new OpenFile((call) => this.perform(call, identity), file, identity));
  }

  add(stream: Stream): number {
    const descriptor = this.freeDescriptor();
    if (descriptor >= 0) this.streams[descriptor] = stream;
    return descriptor;
  }

  remove(name: string): number {
    return this.perform({ kind: 'remove', path: pathOf(name) }) as number;
  }

  rename(name: string, to: string): number {
    return this.perform({ kind: 'rename', path: pathOf(name), to: pathOf(to) }) as number;
  }

  /** What is there to read, if anything, or an error. */
  read(descriptor: number, length: number): Uint8Array | number {
    const stream = this.get(descriptor);
    if (!stream?.readable) return -Errno.EBADF;
    return length < 0 ? -Errno.EINVAL : stream.read(length);
  }

  write(descriptor: number, bytes: Uint8Array): number {
    const stream = this.get(descriptor);
    return stream?.writable ? stream.write(bytes) : -Errno.EBADF;
  }

  seek(descriptor: number, offset: number, whence: number): number {
    return this.withFile(descriptor, -Errno.ESPIPE, (file) => file.seek(offset, whence));
  }

  /** What was written is in its file already. */
  flush(descriptor: number): number {
    return this.withFile(descriptor, 0, (file) => (file.forget(), 0));
  }

  close(descriptor: number): number {
    const result = this.withFile(descriptor, 0, (file) => file.ask('close'));
    // Course simulators keep the console open whatever the program closes.
    if (descriptor > 2 && this.get(descriptor)) this.streams[descriptor] = undefined;
    return Math.min(result, 0);
  }

  /** `otherwise` is the result for a stream that is no file. */
  withFile(descriptor: number, otherwise: number, use: (file: OpenFile) => number): number {
    const stream = this.get(descriptor);
    return stream instanceof OpenFile ? use(stream) : stream ? otherwise : -Errno.EBADF;
  }

  private freeDescriptor(): number {
    let descriptor = 0;
    while (this.streams[descriptor]) descriptor++;
    return descriptor < MAX_OPEN_FILES ? descriptor : -Errno.EMFILE;
  }

  private perform(call: FileCall, identity?: number): number | Uint8Array {
    const { path } = 'file' in call ? call.file : call;
    if (!this.io.folder) {
      const remedy = 'grant a folder with --folder DIR, or "folder" in the launch configuration';
      this.note('folder', `the program may not ${call.kind} ${JSON.stringify(path)}: ${remedy}`);
      return -Errno.EACCES;
    }
    const answer = this.io.folder.answer(call, this.place);
    if (typeof answer !== 'number') return answer;
    if (QUOTAS.has(answer)) fault(`the file ${path} would ${QUOTAS.get(answer)}`);
    if (call.kind !== 'write' && call.kind !== 'resize') return answer;
    if (answer < 0)
      this.note('write', `cannot write the file ${JSON.stringify(path)}: ${errorText(-answer)}`);
    this.changed(identity);
    return answer;
  }

  private changed(identity: number | undefined): void {
    for (const stream of this.streams) {
      if (stream instanceof OpenFile && stream.identity === identity) stream.forget();
    }
  }
}

function pathOf(name: string): string {
  return readable(name).replace(/^(\.\/)+(?=[^/])/, '');
}
