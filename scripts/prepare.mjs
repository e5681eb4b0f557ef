// npm runs this before it packs the package, which it also does to install it from git.
import { mkdirSync, realpathSync, unlinkSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';

await import('./build.mjs');

// For a global install from git, npm links its temporary clone into place, unpacks the package through that link,
// and then deletes the clone. A real folder there survives. The variable marks the inner npm, which needs the link.
const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: inner } = process.env;
const clone = realpathSync(new URL('..', import.meta.url));
if (prefix && !inner && basename(clone).startsWith('git-clone')) {
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (existsSync(link) && realpathSync(link) === clone) {
    unlinkSync(link);
    mkdirSync(link);
  }
}
