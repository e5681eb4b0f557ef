import { useCallback, useState } from 'preact/hooks';
import type { Answer, Query } from '../../server/src/analysis/debugging';
import type { FromPage, ToPage } from '../src/panel/messages';

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): Record<string, unknown> | undefined;
  setState(state: Record<string, unknown>): void;
};

const vscode = acquireVsCodeApi();
const waiting = new Map<number, (answer: Answer | undefined) => void>();
/** Starts at random, so that a reloaded page cannot take an answer meant for the one before. */
let nextId = Math.floor(Math.random() * 2 ** 40);

listen((message) => {
  if (message.type !== 'answer') return;
  waiting.get(message.id)?.(message.answer);
  waiting.delete(message.id);
});

export function send(message: FromPage): void {
  vscode.postMessage(message);
}

/** Returns the way to stop listening. */
export function listen(hear: (message: ToPage) => void): () => void {
  const listener = ({ data }: MessageEvent<ToPage>): void => hear(data);
  window.addEventListener('message', listener);
  return () => window.removeEventListener('message', listener);
}

export function ask<Q extends Query>(query: Q): Promise<Answer<Q> | undefined> {
  return new Promise((resolve) => {
    const id = nextId++;
    waiting.set(id, resolve as (answer: Answer | undefined) => void);
    send({ type: 'query', id, query });
  });
}

export function recall<T>(key: string): T | undefined {
  return vscode.getState()?.[key] as T | undefined;
}

export function remember(key: string, value: unknown): void {
  vscode.setState({ ...vscode.getState(), [key]: value });
}

/** State that outlives the page: hiding the panel and reloading the window both destroy it. */
export function useRemembered<T>(key: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState(recall<T>(key) ?? initial);
  const set = useCallback(
    (next: T) => {
      remember(key, next);
      setValue(next);
    },
    [key],
  );
  return [value, set];
}
