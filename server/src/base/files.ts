/** The engine's only way to read the user's files. The edges decide what may be read. */
export interface Files {
  /** Undefined if there is no such file. Throws an InputError if it is off limits, too big or not regular. */
  read(path: string): Uint8Array | undefined;
  /** `name` inside `folder`, or `name` itself if it is absolute. */
  join(folder: string, name: string): string;
  folderOf(path: string): string;
  /** False if the path is off limits. */
  allows?(path: string): boolean;
  /** The same text for every spelling of one path. */
  identify?(path: string): string;
}

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** The last part of a path, on any system. */
export function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}
