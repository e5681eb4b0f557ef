import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { CompareAnswer } from '../../../server/src/analysis/debugging';
import { grouped } from '../../../server/src/base/numbers';
import { capitalized } from '../../../server/src/base/text';
import { classes } from '../format';
import { ask, send } from '../host';
import { Tool } from '../parts/buttons';
import { Amount } from '../parts/cells';
import { Notice } from '../parts/notices';
import { Section } from '../parts/section';
import { useView } from '../view';
import { CsvButton } from './export';
import { colourOf, SeriesKey, SpecText } from './series';

interface Props {
  answer: CompareAnswer;
  onChange(rivals: readonly string[]): void;
}

const CSV_FIELDS = [
  'storageBits',
  'instructions',
  'cycles',
  'mpki',
  'directionMisses',
  'mispredicts',
] as const;

/** Each predictor's totals, with the means to use it, drop it or add another. */
export function Predictors({ answer: { predictors, suggestions }, onChange }: Props): VNode {
  const debugging = useView().subject.debugger !== undefined;
  const specs = predictors.map(({ spec }) => spec);
  const most = Math.max(...predictors.map(({ totals }) => totals.mispredicts));
  const fewest = Math.min(...predictors.map(({ totals }) => totals.mispredicts));
  const rows = [
    ['predictor', ...CSV_FIELDS],
    ...predictors.map(({ spec, totals }) => [spec, ...CSV_FIELDS.map((field) => totals[field])]),
  ];
  const use = (spec: string): void => {
    onChange(specs);
    send({ type: 'setOptions', changes: { predictor: spec } });
  };
  return (
    <Section
      title="Predictors"
      note="on this run, the best in bold"
      actions={<CsvButton name="predictors" rows={rows} />}
    >
      <table class="predictors" aria-label="Predictors">
        <thead>
          <tr>
            <th>Predictor</th>
            <th class="number">Mispredicts</th>
            <th class="number wide-only">Accuracy</th>
            <th class="number roomy-only">Cycles</th>
            <th class="number" title="Bits of storage">
              Bits
            </th>
            <th>
              <span class="unseen">Actions</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {predictors.map(({ spec, totals, wholeAccuracy }, i) => (
            <tr
              key={spec}
              class={classes(totals.mispredicts === fewest && 'best')}
              style={{ '--fill': colourOf(i) }}
            >
              <th scope="row">
                <span>
                  <SeriesKey series={i} />
                  <SpecText spec={spec} />
                </span>
              </th>
              <td class="number">
                <Amount value={totals.mispredicts} most={most} />
              </td>
              <td class="number wide-only">{wholeAccuracy}</td>
              <td class="number roomy-only">{grouped(totals.cycles ?? 0)}</td>
              <td class="number">{grouped(totals.storageBits)}</td>
              <td class="number">
                {i === 0 ? (
                  <span class="tag">in use</span>
                ) : (
                  <>
                    <Tool label={`Use ${spec}`} disabled={debugging} onClick={() => use(spec)}>
                      <span class="link">Use</span>
                    </Tool>
                    <Tool
                      icon="close"
                      label={`Remove ${spec}`}
                      onClick={() => onChange(specs.toSpliced(i, 1))}
                    />
                  </>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Adder specs={specs} suggestions={suggestions} onChange={onChange} />
    </Section>
  );
}

function Adder(props: { specs: string[]; suggestions: readonly string[] } & Pick<Props, 'onChange'>): VNode {
  const [text, setText] = useState('');
  const [error, setError] = useState<string | undefined>(undefined);
  const add = async (): Promise<void> => {
    if (text.trim() === '') return;
    const predictors = [...props.specs, text];
    // Trying them on no instructions keeps a bad SPEC out of the list that is remembered.
    const tried = await ask({ kind: 'compare', at: 0, predictors });
    if (!tried || 'error' in tried) return setError(tried?.error);
    setError(undefined);
    setText('');
    props.onChange(tried.predictors.map(({ spec }) => spec));
  };
  return (
    <>
      <div class="adder">
        <input
          type="text"
          list="suggestions"
          aria-label="Predictor to add"
          placeholder="Add one, such as gshare(history=4)"
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
          onKeyDown={({ key }) => key === 'Enter' && void add()}
        />
        <datalist id="suggestions">
          {props.suggestions.map((spec) => (
            <option key={spec} value={spec} />
          ))}
        </datalist>
        <Tool icon="add" label="Add predictor" onClick={() => void add()} />
      </div>
      {error !== undefined && <Notice kind="error">{capitalized(error)}</Notice>}
    </>
  );
}
