import type { OpenFiles } from '../open-files';
import { mapLines, type LineMap } from './line-map';

/** Finds the lines of earlier texts in the documents as they are. It is good until the next edit. */
export class Placement {
  private readonly maps = new Map<string, LineMap>();

  constructor(
    private readonly texts: ReadonlyMap<string, string>,
    private readonly files: OpenFiles,
  ) {}

  /** From the engine's line, counted from 1, to the protocol's, counted from 0. Undefined if it is gone. */
  lineOf(path: string, line: number): number | undefined {
    let map = this.maps.get(path);
    if (!map) {
      const [earlier, now] = [this.texts.get(path), this.files.at(path)?.getText()];
      map = earlier === undefined || now === undefined ? mapLines('', '') : mapLines(earlier, now);
      this.maps.set(path, map);
    }
    return map(line - 1);
  }

  hasChanged(path: string): boolean {
    const earlier = this.texts.get(path);
    return earlier !== undefined && earlier !== (this.files.at(path)?.getText() ?? earlier);
  }
}
