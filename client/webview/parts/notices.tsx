import type { ComponentChildren, VNode } from 'preact';
import { capitalized } from '../../../server/src/base/text';
import { send } from '../host';
import { Icon } from './buttons';

/** Stands where there is nothing to show, and says what to do about it. */
export function Empty(props: { icon: string; title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty" role="status">
      <Icon name={props.icon} />
      <h2>{props.title}</h2>
      {props.children && <p class="muted">{props.children}</p>}
    </div>
  );
}

export function Notice(props: { kind: 'error' | 'warning' | 'info'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${props.kind}`} role={props.kind === 'error' ? 'alert' : 'status'}>
      <Icon name={props.kind} />
      <p>{props.children}</p>
    </div>
  );
}

/** What a tab shows until its first answer comes. */
export function Pending({ error }: { error: string | undefined }): VNode {
  return error === undefined ? <div class="pending" /> : <Notice kind="error">{capitalized(error)}</Notice>;
}

export function ShowProblems(): VNode {
  return (
    <button type="button" class="link" onClick={() => send({ type: 'showProblems' })}>
      Show problems
    </button>
  );
}
