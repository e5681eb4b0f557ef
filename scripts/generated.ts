import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { grammar } from './grammar';
import debuggerPart from './manifest/debugger';
import editorPart from './manifest/editor';
import { configSchema, optionSettings } from './manifest/options';
import walkthroughPart from './manifest/walkthrough';
import { ROOT } from './root';

/** What each generated file should hold, by its path from the root. */
export function generatedFiles(): Record<string, string> {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as object;
  const optionsPart = {
    configuration: optionSettings(),
    jsonValidation: [{ fileMatch: 'hunch.json', url: './syntaxes/hunch.schema.json' }],
    languages: [{ id: 'jsonc', filenames: ['hunch.json'] }],
  };
  const contributes = [optionsPart, editorPart, debuggerPart, walkthroughPart].reduce<unknown>(merge, {});
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  return {
    'package.json': json({ ...manifest, contributes }),
    'syntaxes/hunch.schema.json': json(configSchema()),
    'syntaxes/riscv.tmLanguage.json': json(grammar()),
  };
}

/** Lists are joined, and objects merged key by key. */
function merge(a: unknown, b: unknown): unknown {
  if (Array.isArray(a) && Array.isArray(b)) return [...a, ...b];
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return b;
  const merged: Record<string, unknown> = { ...a };
  for (const [key, value] of Object.entries(b)) merged[key] = merge(merged[key], value);
  return merged;
}
