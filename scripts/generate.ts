// Rewrites the files that are made from the engine's tables. A test fails if they are out of date.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatedFiles } from './generated';
import { ROOT } from './root';

for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(join(ROOT, path), text);
