import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { capitalized } from '../../server/src/base/text';
import type { Subject } from '../src/panel/messages';
import { listen, recall, remember, send } from './host';
import { Empty, ShowProblems } from './parts/notices';
import { Run } from './run';

export function App(): VNode | null {
  /** Null until the extension has spoken. */
  const [subject, setSubject] = useState<Subject | undefined | null>(null);
  useEffect(() => {
    const stop = listen((message) => {
      if (message.type !== 'subject') return;
      if (message.subject) turnTo(message.subject.uri);
      setSubject(message.subject);
    });
    send({ type: 'ready' });
    return stop;
  }, []);
  if (subject === null) return null;
  if (subject?.run !== undefined)
    return <Run key={`${subject.uri} ${!subject.debugger}`} subject={subject} />;
  return (
    <main>
      <h1 class="unseen">Predictor Panel</h1>
      <NoRun subject={subject} />
    </main>
  );
}

function NoRun({ subject }: { subject: Subject | undefined }): VNode {
  if (!subject) {
    return (
      <Empty icon="git-branch" title="Open a RISC-V assembly file">
        A processor guesses which way each branch will go, and loses cycles when it guesses wrong. This panel
        runs your program as you type, and shows each guess, its cost and its cause.
        <br />
        <button type="button" class="primary" onClick={() => send({ type: 'openExample' })}>
          Open an example
        </button>
      </Empty>
    );
  }
  if (subject.error === undefined) return <Empty icon="loading" title={`Running ${subject.name}…`} />;
  return (
    <Empty icon="error" title={`${subject.name} cannot run yet`}>
      {capitalized(subject.error)}
      <br />
      <ShowProblems />
    </Empty>
  );
}

/** A position or a selection means nothing in another file. */
function turnTo(uri: string): void {
  if (recall('uri') === uri) return;
  remember('uri', uri);
  remember('at', undefined);
  remember('selected', undefined);
}
