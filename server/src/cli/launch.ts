import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const BUNDLE = join(__dirname, 'cli.js');

/** The build escapes all but ASCII, since Latin-1 needs no decoding. */
const source = readFileSync(BUNDLE).toString('latin1');

/** V8 checks only a source's length against a cache, so both files start with this hash of the source. */
export const stamp = source.slice(0, source.indexOf('\n'));

/**
 * The command, from the bytecode that the build saved: compiling it takes longer than running most programs.
 * V8 ignores the bytecode of another of its versions, and then compiles as usual.
 */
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
