import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { CompareAnswer } from '../../../server/src/analysis/debugging';
import { counted, grouped } from '../../../server/src/base/numbers';
import { capitalized } from '../../../server/src/base/text';
import { useRemembered } from '../host';
import { Empty, Notice, Pending } from '../parts/notices';
import { useQuery } from '../use-query';
import { useView } from '../view';
import { ByBranch } from './by-branch';
import { AccuracyChart, StorageChart } from './charts';
import './compare.css';
import { Predictors } from './predictors';

export function CompareTab(): VNode {
  const { at } = useView();
  const [predictors, setPredictors] = useRemembered<readonly string[] | undefined>('rivals', undefined);
  const [whole, setWhole] = useState(false);
  const { answer, error } = useQuery({ kind: 'compare', at, predictors, whole });
  const problem = error !== undefined && (
    <Notice kind="error">
      {capitalized(error)}{' '}
      <button type="button" class="link" onClick={() => setPredictors(undefined)}>
        Go back to the usual predictors
      </button>
    </Notice>
  );
  if (!answer) return problem || <Pending error={undefined} />;
  const empty = answer.predictors[0].totals.conditionals === 0;
  return (
    <>
      {problem}
      <Coverage answer={answer} onWhole={() => setWhole(true)} />
      {empty && answer.progress === 1 && (
        <Empty icon="git-branch" title="No conditional branch has run">
          Predictors differ only in how they guess taken or not taken. Move on in time, or add a loop to the
          program.
        </Empty>
      )}
      {!empty && (
        <>
          <Predictors answer={answer} onChange={setPredictors} />
          <div class="columns">
            <StorageChart predictors={answer.predictors} />
            <AccuracyChart predictors={answer.predictors} />
          </div>
          <ByBranch {...answer} />
        </>
      )}
    </>
  );
}

/** Says so when the figures are not those of the whole run as the header shows it. */
function Coverage({ answer, onWhole }: { answer: CompareAnswer; onWhole(): void }): VNode | null {
  const { progress, covered, available, edited } = answer;
  if (covered >= available && !edited) return null;
  return (
    <Notice kind="info">
      {covered < available &&
        `These figures cover the first ${grouped(covered)} of ${counted(available, 'instruction')}. `}
      {edited && 'Values changed in the debugger are left out. '}
      {progress < 1 && <progress aria-label="Comparing" value={progress} />}
      {progress === 1 && covered < available && !edited && (
        <button type="button" class="link" onClick={onWhole}>
          Compare the whole run
        </button>
      )}
    </Notice>
  );
}
