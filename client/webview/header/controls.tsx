import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Control, Setting } from '../../../server/src/analysis/debugging';
import { send, useRemembered } from '../host';
import { Icon } from '../parts/buttons';
import { useQuery } from '../use-query';
import { useView } from '../view';

type Picking = { onPick(spec: string): void };

/** The title row, with the choice of predictor, and under it the whole model when asked for. */
export function ModelControls({ children }: { children: ComponentChildren }): VNode {
  const locked = useView().subject.debugger !== undefined;
  const controls = useQuery({ kind: 'controls' }).answer?.controls ?? [];
  const [open, setOpen] = useRemembered('modelOpen', false);
  const predictor = controls.find(({ key }) => key === 'predictor');
  const change = (key: Control['key'], spec: string): void => {
    // A preset would be hidden by the keys that override it.
    const cleared = key === 'preset' ? Object.fromEntries(controls.map(({ key }) => [key, null])) : {};
    send({ type: 'setOptions', changes: { ...cleared, [key]: spec } });
  };
  return (
    <>
      <div class="title-row">
        <div class="title">{children}</div>
        {predictor && (
          <Select
            setting={predictor}
            name="Direction predictor"
            onPick={(spec) => change('predictor', spec)}
          />
        )}
        <Expander open={open} onToggle={setOpen}>
          Model
        </Expander>
      </div>
      {open && (
        <div class="model card" role="group" aria-label="Model">
          {controls.map((control) => (
            <ControlRow key={control.key} control={control} onPick={(spec) => change(control.key, spec)} />
          ))}
          <p class="muted small">
            {locked
              ? 'Stop the debugger to change the model.'
              : 'Changes are written to a comment in the file, so Undo takes them back.'}
          </p>
        </div>
      )}
    </>
  );
}

function ControlRow({ control, onPick }: Picking & { control: Control }): VNode {
  const { key, label, description, parameters } = control;
  const [open, setOpen] = useRemembered(`${key}Open`, key === 'predictor');
  return (
    <div class="control">
      <span title={description}>{label}</span>
      <div class="settings">
        <Select setting={control} name={label} onPick={onPick} />
        {parameters.length > 0 && (
          <Expander open={open} onToggle={setOpen}>
            <span class="unseen">{label} </span>
            <span class="muted">options</span>
          </Expander>
        )}
      </div>
      {open && parameters.length > 0 && (
        <div class="settings parameters">
          {parameters.map((parameter) => (
            <label key={parameter.label} class="muted" title={parameter.description}>
              {parameter.label}{' '}
              <Select setting={parameter} name={`${label} ${parameter.label}`} onPick={onPick} />
            </label>
          ))}
        </div>
      )}
    </div>
  );
}

function Expander(props: {
  open: boolean;
  onToggle(open: boolean): void;
  children: ComponentChildren;
}): VNode {
  const { open, onToggle, children } = props;
  return (
    <button type="button" class="tool" aria-expanded={open} onClick={() => onToggle(!open)}>
      {children}
      <Icon name={open ? 'chevron-up' : 'chevron-down'} />
    </button>
  );
}

function Select({ setting, name, onPick }: Picking & { setting: Setting; name: string }): VNode {
  const { value, choices, description } = setting;
  const element = useRef<HTMLSelectElement>(null);
  // Only a new answer sets the value, or each redraw would undo the user's choice until that answer came.
  useLayoutEffect(() => {
    if (element.current) element.current.value = value;
  }, [setting]);
  return (
    <select
      ref={element}
      aria-label={name}
      title={choices.find(({ label }) => label === value)?.description ?? description}
      disabled={useView().subject.debugger !== undefined}
      onChange={({ currentTarget }) => onPick(choices[currentTarget.selectedIndex].spec)}
    >
      {choices.map(({ label, description }) => (
        <option key={label} value={label} title={description}>
          {label}
        </option>
      ))}
    </select>
  );
}
