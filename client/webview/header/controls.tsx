import type { ComponentChildren, VNode } from 'preact';
import type { Control, Setting } from '../../../server/src/analysis/inspect/answers';
import { send, useRemembered } from '../host';
import { Icon } from '../parts/buttons';
import { useQuery } from '../use-query';
import { useView } from '../view';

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
  const select = (control: Control, setting: Setting, name: string): VNode => (
    <Select setting={setting} name={name} disabled={locked} onPick={(spec) => change(control.key, spec)} />
  );
  return (
    <>
      <div class="title-row">
        <div class="title">{children}</div>
        {predictor && select(predictor, predictor, 'Direction predictor')}
        <button type="button" class="tool" aria-expanded={open} onClick={() => setOpen(!open)}>
          Model <Icon name={open ? 'chevron-up' : 'chevron-down'} />
        </button>
      </div>
      {open && (
        <div class="model card" role="group" aria-label="Model">
          {controls.map((control) => (
            <div class="control" key={control.key}>
              <span title={control.description}>{control.label}</span>
              <div class="settings">
                {select(control, control, control.label)}
                {control.parameters.map((parameter) => (
                  <label key={parameter.label} class="muted" title={parameter.description}>
                    {parameter.label} {select(control, parameter, `${control.label} ${parameter.label}`)}
                  </label>
                ))}
              </div>
            </div>
          ))}
          <p class="muted">
            {locked ? (
              'Stop the debugger to change the model.'
            ) : (
              <>
                Changes go into the file’s <code># hunch:</code> comment, so Undo takes them back.
              </>
            )}
          </p>
        </div>
      )}
    </>
  );
}

interface SelectProps {
  setting: Setting;
  name: string;
  disabled: boolean;
  onPick(spec: string): void;
}

function Select({ setting: { value, choices, description }, name, disabled, onPick }: SelectProps): VNode {
  return (
    <select
      aria-label={name}
      title={choices.find(({ label }) => label === value)?.description ?? description}
      disabled={disabled}
      onChange={({ currentTarget }) => onPick(choices[currentTarget.selectedIndex].spec)}
      value={value}
    >
      {choices.map(({ label, description }) => (
        <option key={label} value={label} title={description}>
          {label}
        </option>
      ))}
    </select>
  );
}
