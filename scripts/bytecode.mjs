// Runs the command once, with this script's arguments, and sends the bytecode that V8 made to descriptor 3.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const { script, stamp } = createRequire(import.meta.url)('../dist/hunch.js');
process.on('exit', () => writeFileSync(3, Buffer.concat([Buffer.from(stamp), script.createCachedData()])));
