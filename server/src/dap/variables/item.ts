import type { Place } from '../../analysis/debugging';

/** A row of the Variables view. It shows its place if it has one, else its text. */
export interface Item {
  readonly name: string;
  readonly text?: string;
  readonly place?: Place;
  /** What names it in a watch expression. */
  readonly expression?: string;
  /** What it is, for a tooltip. */
  readonly meaning?: string;
  readonly children?: () => Item[];
  /** Numbered children, too many to list at once. */
  readonly entries?: { readonly count: number; at(index: number): Item };
}
