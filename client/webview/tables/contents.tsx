import type { VNode } from 'preact';
import type { TableView } from '../../../server/src/analysis/debugging';
import { classes } from '../format';

/** Up to this many tables leave room to say what each is for. */
const EXPLAINED = 5;

interface Props {
  tables: readonly TableView[];
  /** The table that the guess comes from, where there is a choice. */
  deciding?: string;
  onPick(table: number): void;
}

/** The model's tables by name, so that all are in sight however far down they stand. */
export function Contents({ tables, deciding, onPick }: Props): VNode {
  const label = ({ name, role }: TableView): VNode | string => {
    const words = name === deciding ? 'decides' : tables.length <= EXPLAINED && role?.question;
    if (!words) return name;
    return (
      <>
        <strong>{name}</strong> {words}
      </>
    );
  };
  return (
    <nav class="contents" aria-label="Go to a table">
      {tables.map((table, i) => (
        <button
          key={table.name}
          type="button"
          class={classes('tag', table.name === deciding && 'decides')}
          title={table.description}
          onClick={() => onPick(i)}
        >
          {label(table)}
        </button>
      ))}
    </nav>
  );
}
