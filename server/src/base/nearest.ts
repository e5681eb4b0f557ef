import { distance } from 'fastest-levenshtein';

/** The candidates that `word` may be a misspelling of, closest first. */
export function nearest(word: string, candidates: Iterable<string>, most = 3): string[] {
  const allowed = word.length <= 3 ? 1 : word.length <= 8 ? 2 : 3;
  const lower = word.toLowerCase();
  const found: { candidate: string; edits: number }[] = [];
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const edits = distance(lower, candidate.toLowerCase());
    if (edits <= allowed) found.push({ candidate, edits });
  }
  found.sort((a, b) => a.edits - b.edits);
  return found.slice(0, most).map(({ candidate }) => candidate);
}

/** "; did you mean 'x'?" to end a message with, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const [best] = nearest(word, candidates, 1);
  return best === undefined ? '' : `; did you mean '${best}'?`;
}
