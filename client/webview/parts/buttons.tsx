import type { ComponentChildren, VNode } from 'preact';
import type { CodeRef, Page } from '../../../server/src/analysis/debugging';
import { grouped } from '../../../server/src/base/numbers';
import { useView } from '../view';

export function Icon({ name }: { name: string }): VNode {
  const spin = name === 'loading' ? ' codicon-modifier-spin' : '';
  return <span class={`codicon codicon-${name}${spin}`} aria-hidden="true" />;
}

interface ToolProps {
  icon?: string;
  /** Its tooltip, and its name for screen readers. */
  label: string;
  disabled?: boolean;
  onClick(): void;
  children?: ComponentChildren;
}

/** A toolbar button. When disabled it stays focusable, so that pressing it to its end does not lose the focus. */
export function Tool({ icon, label, disabled, onClick, children }: ToolProps): VNode {
  const press = (): void => {
    if (!disabled) onClick();
  };
  return (
    <button
      type="button"
      class="tool"
      title={label}
      aria-label={label}
      aria-disabled={disabled}
      onClick={press}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** Goes to an instruction's line. It reads "line 7" unless given other content. */
export function CodeLink({ code, children }: { code: CodeRef; children?: ComponentChildren }): VNode {
  const { goTo } = useView();
  if (code.line === null) return <span title={code.instruction}>{children ?? code.where}</span>;
  const click = (event: Event): void => {
    event.stopPropagation();
    goTo(code);
  };
  return (
    <button type="button" class="link" title={`${code.pc}: ${code.instruction}`} onClick={click}>
      {children ?? code.where}
    </button>
  );
}

interface PagerProps {
  page: Page<unknown>;
  of: string;
  onTurn(row: number): void;
}

export function Pager({ page: { first, size, total, rows }, of, onTurn }: PagerProps): VNode | null {
  if (total <= size) return null;
  return (
    <div class="pager">
      <span class="muted">
        {grouped(first + 1)}–{grouped(first + rows.length)} of {grouped(total)}
      </span>
      <Tool
        icon="chevron-left"
        label={`Previous rows of ${of}`}
        disabled={first === 0}
        onClick={() => onTurn(first - 1)}
      />
      <Tool
        icon="chevron-right"
        label={`Next rows of ${of}`}
        disabled={first + size >= total}
        onClick={() => onTurn(first + size)}
      />
    </div>
  );
}
