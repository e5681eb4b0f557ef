import { useEffect, useRef, useState } from 'preact/hooks';
import type { Answers, Query } from '../../server/src/analysis/debugging';
import { ask } from './host';
import { useView } from './view';

export interface Result<A> {
  /** The latest good answer. It stays while a newer one is on its way, so that nothing flickers. */
  readonly answer?: A;
  readonly error?: string;
}

/**
 * Asks a query whenever it or the run changes, and again while its `progress` is below 1.
 * Only one is out at a time, so dragging the scrubber skips the moments that it has passed.
 */
export function useQuery<Q extends Query>(query: Q | undefined): Result<Answers[Q['kind']]> {
  const { run } = useView().subject;
  const [result, setResult] = useState<Result<Answers[Q['kind']]>>({});
  const queue = useRef<Promise<void>>(Promise.resolve());
  useEffect(() => {
    let wanted = true;
    queue.current = queue.current.then(async () => {
      while (query && wanted) {
        const answer = await ask(query);
        if (!answer) return;
        if ('error' in answer) return setResult((last) => ({ ...last, error: answer.error as string }));
        setResult({ answer });
        if (!('progress' in answer) || answer.progress === 1) return;
      }
    });
    return () => void (wanted = false);
  }, [run, JSON.stringify(query)]);
  return result;
}
