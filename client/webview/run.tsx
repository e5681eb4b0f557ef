import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { SourceLine } from '../../server/src/analysis/debugging';
import type { Subject } from '../src/panel/messages';
import { BranchesTab } from './branches/tab';
import { CompareTab } from './compare/tab';
import { Header } from './header/header';
import { listen, send, useRemembered } from './host';
import { Tabs } from './parts/tabs';
import { PipelineTab } from './pipeline/tab';
import { TablesTab } from './tables/tab';
import { ViewContext, type View } from './view';

const TABS = { Tables: TablesTab, Pipeline: PipelineTab, Branches: BranchesTab, Compare: CompareTab };

/** The panel for one program: it holds the moment and the selection that all tabs share. */
export function Run({ subject }: { subject: Subject }): VNode {
  const [at, setAt] = useRemembered<number | undefined>('at', undefined);
  const [selected, setSelected] = useRemembered<SourceLine | undefined>('selected', undefined);
  const scrub = (position: number | undefined): void => {
    setAt(position);
    setSelected(undefined);
  };
  useEffect(() => listen((message) => message.type === 'select' && setSelected(message.line)), []);
  const stop = subject.debugger && subject.run;
  const shownStop = useRef<string | undefined>(undefined);
  useLayoutEffect(() => {
    if (stop !== shownStop.current) scrub(undefined);
    shownStop.current = stop;
  }, [stop]);
  const view: View = {
    subject,
    at,
    selected,
    scrub,
    goTo({ file, line }) {
      if (file === null || line === null) return;
      setSelected({ file, line });
      send({ type: 'reveal', line: { file, line } });
    },
  };
  return (
    <ViewContext.Provider value={view}>
      <Header />
      <main>
        <Tabs tabs={TABS} />
      </main>
    </ViewContext.Provider>
  );
}
