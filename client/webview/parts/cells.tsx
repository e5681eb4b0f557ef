import type { VNode } from 'preact';
import type { CodeRef } from '../../../server/src/analysis/debugging';
import { fixSentence, type BranchReport } from '../../../server/src/analysis/session';
import { grouped } from '../../../server/src/base/numbers';
import { capitalized } from '../../../server/src/base/text';
import { share } from '../format';
import { send } from '../host';
import { useView } from '../view';
import { CodeLink, Icon } from './buttons';

/** "line 7  bne t0, zero, loop". */
export function Code({ code }: { code: CodeRef }): VNode {
  return (
    <span class="code">
      <CodeLink code={code} /> <code title={code.instruction}>{code.instruction}</code>
    </span>
  );
}

/** A number, with a bar to compare it by. */
export function Amount({ value, most }: { value: number; most: number }): VNode {
  return (
    <span class="amount">
      <span class="bar">{value > 0 && <span style={{ width: share(value, most) }} />}</span>
      <span>{grouped(value)}</span>
    </span>
  );
}

/** Why a branch missed, the biggest cause first. Those beyond the first `spelt` are only named. */
export function Causes({ of, spelt }: { of: BranchReport['explanations']; spelt: number }): VNode {
  const tag = ({ cause, count, sentence }: BranchReport['explanations'][number]): VNode => (
    <span key={cause} class="tag cause" title={capitalized(sentence)}>
      {cause} ×{grouped(count)}
    </span>
  );
  return (
    <ul class="causes">
      {of.slice(0, spelt).map((explanation, i) => (
        <li key={explanation.cause}>
          {tag(explanation)} {capitalized(explanation.sentence)}.{' '}
          {i === spelt - 1 && of.slice(spelt).map((other) => [tag(other), ' '])}
        </li>
      ))}
    </ul>
  );
}

/** Applies the change of model that was measured to help a branch, if there is one. */
export function FixButton({ pc }: { pc: string }): VNode | null {
  const { subject, at } = useView();
  const fix = subject.fixes?.find((fix) => fix.pc === pc);
  // Its figures are those of the whole run.
  if (!fix || at !== undefined) return null;
  const apply = (event: Event): void => {
    event.stopPropagation();
    send({ type: 'setOptions', changes: { [fix.key]: fix.value } });
  };
  return (
    <button type="button" class="link fix" onClick={apply}>
      <Icon name="lightbulb" />
      {fixSentence(fix)}
    </button>
  );
}
