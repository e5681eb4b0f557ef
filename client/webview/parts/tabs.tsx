import type { FunctionComponent, VNode } from 'preact';
import { useRemembered } from '../host';

export function Tabs({ tabs }: { tabs: Record<string, FunctionComponent> }): VNode {
  const names = Object.keys(tabs);
  const [remembered, choose] = useRemembered('tab', names[0]);
  const at = Math.max(0, names.indexOf(remembered));
  const Current = tabs[names[at]];
  const move = (event: KeyboardEvent): void => {
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % names.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    choose(names.at(to) as string);
    document.getElementById(`tab-${names.at(to)}`)?.focus();
  };
  return (
    <>
      <div class="tabs" role="tablist" aria-label="Views" onKeyDown={move}>
        {names.map((name, i) => (
          <button
            key={name}
            id={`tab-${name}`}
            type="button"
            role="tab"
            aria-selected={i === at}
            aria-controls="view"
            tabIndex={i === at ? 0 : -1}
            onClick={() => choose(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div id="view" role="tabpanel" aria-labelledby={`tab-${names[at]}`}>
        <Current />
      </div>
    </>
  );
}
