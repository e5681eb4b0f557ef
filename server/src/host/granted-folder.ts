import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Errno, Excess, Journal, QUOTA, type FileCall, type Opening } from '../analysis/session';
import { MEBIBYTE } from '../base/numbers';
import { InputError } from '../base/problem';
import { errorCode, isInside, realPath } from './files';
import { noteInput } from './inputs';

const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_NOFOLLOW } = fs.constants;
const MAX_FILE = QUOTA.fileMebibytes * MEBIBYTE;
/** A longer read first asks how much there is. */
const SHORT_READ = 1 << 16;

/** Lets a program use the files inside one folder. */
export function grantFolder(path: string): Journal {
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`cannot grant ${path}: there is no such folder`);
  }
  const folder = new Folder(realPath(path));
  return new Journal((call) => {
    try {
      return folder.perform(call);
    } catch (error) {
      if (typeof error === 'number') return error;
      if (errorCode(error) === '') throw error;
      return -(Errno[errorCode(error) as keyof typeof Errno] ?? Errno.EIO);
    }
  });
}

/** What the run has added to one file. */
interface Usage {
  readonly isNew: boolean;
  /** Its size when first opened, and the greatest since. */
  readonly first: number;
  greatest: number;
}

interface Handle {
  readonly folder: Folder;
  readonly serial: number;
  readonly fd: number;
  readonly identity: number;
  readonly usage: Usage;
}

/** By the program's descriptor. All folders share it, so runs that end with files open do not use up the host's. */
const handles = new Map<number, Handle>();

/** A refusal is thrown as the number that the program is to get. */
class Folder {
  /** By inode. */
  private readonly usages = new Map<number, Usage>();
  private files = 0;
  private bytes = 0;

  constructor(private readonly root: string) {}

  perform(call: FileCall): number | Uint8Array {
    if (call.kind === 'remove') return this.replacing(this.entry(call.path), fs.unlinkSync);
    if (call.kind === 'rename') {
      const [from, to] = [this.entry(call.path), this.entry(call.to)];
      if (fs.lstatSync(from).isDirectory()) return -Errno.EISDIR;
      return from === to ? 0 : this.replacing(to, () => fs.renameSync(from, to));
    }
    const { file } = call;
    if (call.kind === 'open') return this.open(file).identity;
    if (call.kind === 'close') return close(file.descriptor);
    const { fd, usage } = this.handleOf(file);
    switch (call.kind) {
      case 'size':
        return fs.fstatSync(fd).size;
      case 'read': {
        const { offset, length } = call;
        const most = length > SHORT_READ ? Math.min(fs.fstatSync(fd).size - offset, MAX_FILE) : length;
        const bytes = Buffer.allocUnsafe(Math.max(Math.min(length, most), 0));
        return bytes.subarray(0, fs.readSync(fd, bytes, 0, bytes.length, offset));
      }
      case 'write': {
        const { bytes } = call;
        const { append } = file.mode;
        const offset = append ? fs.fstatSync(fd).size : call.offset;
        this.charge(usage, offset + bytes.length);
        for (let done = 0; done < bytes.length;) {
          done += fs.writeSync(fd, bytes, done, bytes.length - done, append ? null : offset + done);
        }
        return offset + bytes.length;
      }
      case 'resize':
        this.charge(usage, call.offset);
        fs.ftruncateSync(fd, call.offset);
        return 0;
      default:
        fs.fsyncSync(fd);
        return 0;
    }
  }

  /** After a change in the debugger, a file that the old future had closed is opened again. */
  private handleOf(file: Opening): Handle {
    const handle = handles.get(file.descriptor);
    if (handle?.folder === this && handle.serial === file.serial) return handle;
    return this.open({ ...file, mode: { ...file.mode, create: false, truncate: false } });
  }

  private open({ descriptor, serial, path: name, mode }: Opening): Handle {
    const { read, write, create, exclusive, truncate, append, permissions = 0o666 } = mode;
    const refusal = create ? Errno.EACCES : Errno.ENOENT;
    if (name.endsWith('/')) throw create ? -Errno.EISDIR : -Errno.ENOTDIR;
    let path = this.entry(name, refusal);
    let found = statOf(path);
    if (found && create && exclusive) throw -Errno.EEXIST;
    if (found?.isSymbolicLink()) found = statOf((path = this.entry(realPath(path), refusal)));
    // A link that is left here leads nowhere yet, and opening a pipe or a device may never return.
    if (found && !found.isFile()) throw found.isDirectory() ? -Errno.EISDIR : -refusal;
    if (!found && create && this.files === QUOTA.files) throw Excess.Files;
    const writing = (read ? O_RDWR : O_WRONLY) | (truncate ? O_TRUNC : 0) | (append ? O_APPEND : 0);
    const access = write ? writing : O_RDONLY;
    const creation = create ? O_CREAT | (exclusive ? O_EXCL : 0) : 0;
    close(descriptor);
    // Many programs pass no permissions, and their owner must still be able to read what they wrote.
    const fd = fs.openSync(path, access | creation | O_NOFOLLOW, (permissions & 0o777) | 0o600);
    if (found && read) noteInput(path);
    const { ino: identity, size } = found ?? fs.fstatSync(fd);
    const usage = (found && this.usages.get(identity)) ?? { isNew: !found, first: size, greatest: size };
    if (!found) this.files++;
    if (write || !found) this.usages.set(identity, usage);
    const handle = { folder: this, serial, fd, identity, usage };
    handles.set(descriptor, handle);
    return handle;
  }

  /** The path of a name, with links followed in all but its last part. */
  private entry(name: string, outside = Errno.EACCES): string {
    if (name === '') throw -Errno.ENOENT;
    const path = resolve(this.root, name);
    if (dirname(path) === this.root) return path;
    const parent = realPath(dirname(path));
    if (!isInside(this.root, parent)) throw path === this.root ? -Errno.EISDIR : -outside;
    return join(parent, basename(path));
  }

  private charge(usage: Usage, size: number): void {
    const growth = size - usage.greatest;
    if (growth <= 0) return;
    if (size > MAX_FILE) throw Excess.FileSize;
    if (this.bytes + growth > QUOTA.mebibytes * MEBIBYTE) throw Excess.Bytes;
    this.bytes += growth;
    usage.greatest = size;
  }

  /** Does what removes the file at a path, if there is one, and gives back its share of the quotas. */
  private replacing(path: string, act: (path: string) => void): number {
    const identity = statOf(path)?.ino ?? -1;
    act(path);
    const usage = this.usages.get(identity);
    this.usages.delete(identity);
    this.files -= Number(usage?.isNew ?? 0);
    this.bytes -= usage ? usage.greatest - usage.first : 0;
    return 0;
  }
}

function statOf(path: string): fs.Stats | undefined {
  return fs.lstatSync(path, { throwIfNoEntry: false });
}

function close(descriptor: number): number {
  const handle = handles.get(descriptor);
  handles.delete(descriptor);
  if (handle) fs.closeSync(handle.fd);
  return 0;
}
