import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import type { Files } from '../../base/files';
import { InputError, type Span } from '../../base/problem';
import { decodeText, splitLines } from '../../base/text';
import type { OptionLayer } from './layer';
import { resolveIn } from './values';

export const CONFIG_FILE = 'hunch.json';

/** Adds what the nearest `hunch.json` says, looking in `folder` and then upwards. */
export function readConfigFile(files: Files, folder: string, layer: OptionLayer): void {
  for (let previous; folder !== previous; previous = folder, folder = files.folderOf(folder)) {
    const path = files.join(folder, CONFIG_FILE);
    if (files.allows?.(path) === false) return;
    const bytes = files.read(path);
    if (bytes) return readConfig(files, path, decodeText(bytes), layer);
  }
}

function readConfig(files: Files, path: string, text: string, layer: OptionLayer): void {
  const spanOf = ({ offset, length }: { offset: number; length: number }): Span => {
    const before = splitLines(text.slice(0, offset));
    const column = before[before.length - 1].length + 1;
    const [first] = splitLines(text.slice(offset, offset + length));
    return { file: path, line: before.length, column, endColumn: column + first.length };
  };
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    throw error instanceof RangeError
      ? new InputError('its JSON is nested too deeply', { file: path })
      : error;
  }
  if (errors.length > 0) {
    const what = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw new InputError(`not valid JSON: ${what.toLowerCase()}`, { span: spanOf(errors[0]) });
  }
  if (root && root.type !== 'object') {
    throw new InputError('expected an object, as in { "predictor": "gshare" }', { span: spanOf(root) });
  }
  for (const { children: [key, value] = [] } of root?.children ?? []) {
    if (key.value === '$schema' || value.type === 'null') continue;
    const where = { key: spanOf(key), value: spanOf(value) };
    layer.set(String(key.value), getNodeValue(value), resolveIn(files, files.folderOf(path)), where);
  }
}
