import type { Files, SourceFile } from '../../base/files';
import { InputError } from '../../base/problem';
import { decodeText } from '../../base/text';
import { Mistake, quoted } from '../mistake';
import type { Site } from './line';

/** Finds the files that sources name. Each is read once, so that every pass sees the same. */
export class Includes {
  private readonly contents = new Map<string, Uint8Array | undefined>();
  private readonly texts = new Map<string, SourceFile>();

  constructor(
    private readonly files: Files | undefined,
    private readonly folders: readonly string[],
  ) {}

  /** `builtIn` is used if there is no such file. */
  source(name: string, site: Site, root: string, builtIn?: SourceFile): SourceFile {
    try {
      const { path, bytes } = this.find(name, site, root);
      if (!this.texts.has(path)) this.texts.set(path, { path, text: decodeText(bytes) });
      return this.texts.get(path)!;
    } catch (thrown) {
      if (builtIn && thrown instanceof Mistake) return builtIn;
      throw thrown;
    }
  }

  /** Looks beside the file that asks, beside the `root` file being assembled, then in the include folders. */
  find(name: string, site: Site, root: string): { path: string; bytes: Uint8Array } {
    const { files } = this;
    if (!files) throw new Mistake(`cannot read ${quoted(name)}: other files are not available here`, site);
    let refusal: string | undefined;
    for (const folder of [files.folderOf(site.line.file), files.folderOf(root), ...this.folders]) {
      // Programs written on Windows name files with backslashes.
      const path = files.join(folder, name.replace(/\\+/g, '/'));
      try {
        if (!this.contents.has(path)) this.contents.set(path, files.read(path));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal ??= error.message;
      }
      const bytes = this.contents.get(path);
      if (bytes) return { path, bytes };
    }
    throw new Mistake(refusal ?? `cannot find the file ${quoted(name)}`, site);
  }

  /** A file that need not exist, named from the folder of `root`. */
  resolve(root: string, ...parts: string[]): string {
    const { files } = this;
    if (!files)
      return parts.reduce((folder, name) => (/^([a-z]:)?[\\/]/i.test(name) ? name : `${folder}/${name}`));
    return parts.reduce((folder, name) => files.join(folder, name), files.folderOf(root));
  }
}
