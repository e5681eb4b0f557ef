import { join } from 'node:path';
import { ROOT } from '../../scripts/root';

/** The built command. */
export const HUNCH = join(ROOT, 'dist', 'hunch.js');
