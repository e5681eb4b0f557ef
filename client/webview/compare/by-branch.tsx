import type { VNode } from 'preact';
import type { CompareAnswer, ComparedBranch } from '../../../server/src/analysis/debugging';
import { counted, grouped } from '../../../server/src/base/numbers';
import { classes } from '../format';
import { Code } from '../parts/cells';
import { Section } from '../parts/section';
import { isOn, useView } from '../view';
import { CsvButton } from './export';
import { SeriesKey } from './series';

/** Each branch that any predictor missed, against every predictor. */
export function ByBranch({ branches, branchesLeftOut, predictors }: CompareAnswer): VNode {
  const rows = [
    ['file', 'line', 'pc', 'instruction', 'executed', ...predictors.map(({ spec }) => spec)],
    ...branches.map((b) => [b.file, b.line, b.pc, b.instruction, b.executed, ...b.mispredicts]),
  ];
  return (
    <Section
      title="Mispredicts by branch"
      note="fewest in bold"
      actions={<CsvButton name="branches" rows={rows} />}
    >
      {branches.length === 0 ? (
        <p class="muted">None of these predictors missed any branch.</p>
      ) : (
        <div class="scroll" role="group" aria-label="Each branch against each predictor" tabIndex={0}>
          <table class="matrix">
            <thead>
              <tr>
                <th>Branch</th>
                <th class="number wide-only">Ran</th>
                {predictors.map(({ spec }, i) => (
                  <th key={spec} class="number" title={spec}>
                    <SeriesKey series={i} />
                    <span aria-hidden="true">{spec.replace(/\(.*/s, '…')}</span>
                    <span class="unseen">{spec}</span>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {branches.map((branch) => (
                <Row key={branch.pc} branch={branch} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {branchesLeftOut > 0 && (
        <p class="muted">{counted(branchesLeftOut, 'more branch', 'more branches')} missed less often.</p>
      )}
    </Section>
  );
}

function Row({ branch }: { branch: ComparedBranch }): VNode {
  const { selected, goTo } = useView();
  const fewest = Math.min(...branch.mispredicts);
  return (
    <tr class={classes('goes', isOn(branch, selected) && 'picked')} onClick={() => goTo(branch)}>
      <th scope="row">
        <Code code={branch} />
      </th>
      <td class="number muted wide-only">{grouped(branch.executed)}</td>
      {branch.mispredicts.map((count, i) => (
        <td key={i} class="number missed" style={{ '--missed': count / branch.executed }}>
          {count === fewest ? <strong>{grouped(count)}</strong> : grouped(count)}
        </td>
      ))}
    </tr>
  );
}
