import type { ComponentChildren, VNode } from 'preact';

interface Props {
  title: string;
  /** Muted words after the title. */
  note?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** A titled region. Its title is its name for screen readers. */
export function Section({ title, note, actions, children }: Props): VNode {
  return (
    <section class="section" aria-label={title}>
      <div class="section-head">
        <h2>{title}</h2>
        <span class="muted note">{note}</span>
        {actions}
      </div>
      {children}
    </section>
  );
}
