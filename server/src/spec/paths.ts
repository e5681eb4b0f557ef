import { ifValid } from '../base/problem';
import { readSpec, type SpecNode, writeSpec } from './syntax';

/**
 * The SPEC with each `path=` passed through `resolve`, and quoted where it needs to be. Text that has no
 * path, or is no SPEC, comes back as it was, for the parser to judge.
 */
export function resolveSpecPaths(text: string, resolve: (path: string) => string): string {
  if (!/path\s*=/i.test(text)) return text;
  const rewrite = ({ word, args }: SpecNode): SpecNode => ({
    word,
    args: args.map(({ key, value }) => ({
      key,
      value: key === 'path' ? { ...value, word: resolve(value.word) } : rewrite(value),
    })),
  });
  const node = ifValid(() => readSpec(text));
  return node ? writeSpec(rewrite(node)) : text;
}
