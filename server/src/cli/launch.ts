import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const BUNDLE = join(__dirname, 'cli.js');

/** The build escapes all but ASCII, since Latin-1 needs no decoding. */
const source = readFileSync(BUNDLE).toString('latin1');

/**
 * What the saved bytecode must start with: the source's hash, from its first line, and this build of Node.
 * V8 itself checks only the source's length and its own version number.
 */
export const stamp = `${source.slice(0, source.indexOf('\n'))} ${process.version} ${process.platform} ${process.arch}\n`;

/** The command, from saved bytecode if there is any: compiling it takes longer than running most programs. */
export const script = new Script(source, { filename: BUNDLE, cachedData: savedBytecode() });

type Bundle = (require: NodeJS.Require, filename: string, folder: string) => void;
(script.runInThisContext() as Bundle)(require, BUNDLE, __dirname);

function savedBytecode(): Buffer | undefined {
  try {
    const cache = readFileSync(join(__dirname, 'cli.cache'));
    return cache.toString('latin1', 0, stamp.length) === stamp ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}
