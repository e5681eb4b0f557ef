import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../base/problem';
import { describeFileError } from './files';

/** A file that replaces the old one only when it is whole. A device or a pipe is written directly. */
export class OutputFile {
  private readonly target: string;
  private readonly draft: string | undefined;
  private fd: number | undefined;

  constructor(
    private readonly path: string,
    mode = 0o666,
  ) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    this.target = existing?.isFile() ? realpathSync.native(path) : path;
    // 'wx' refuses a name that is taken, so any tag will do.
    const tag = Math.random().toString(36).slice(2, 10);
    this.draft = !existing || existing.isFile() ? `${this.target}.${tag}.part` : undefined;
    this.fd = this.attempt(() => (this.draft ? openSync(this.draft, 'wx', mode) : openSync(path, 'w')));
  }

  write(data: string | Uint8Array): void {
    const { fd } = this;
    if (fd !== undefined) this.attempt(() => writeFileSync(fd, data));
  }

  commit(): void {
    this.attempt(() => {
      this.close();
      if (this.draft) renameSync(this.draft, this.target);
    });
  }

  /** Leaves the old file as it was. Does nothing after `commit`. */
  discard(): void {
    this.close();
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private close(): void {
    const { fd } = this;
    this.fd = undefined;
    if (fd !== undefined) closeSync(fd);
  }

  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw new InputError(`cannot write ${this.path}: ${describeFileError(error)}`);
    }
  }
}

export function writeWhole(path: string, data: string | Uint8Array, mode?: number): void {
  const file = new OutputFile(path, mode);
  try {
    file.write(data);
    file.commit();
  } finally {
    file.discard();
  }
}
