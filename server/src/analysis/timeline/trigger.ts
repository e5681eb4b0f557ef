import type { RetiredBatch } from '../../machine/batch';
import { Kind, SiteFlag, type Sites } from '../../machine/sites';
import type { Transfer } from '../../pipelines/pipeline';

/**
 * Something to search for. A run goes at full speed while `scan` marks the steps that may matter; only those
 * are then visited, for the tests that need the machine as it stood.
 */
export interface Trigger {
  /** Marks steps by their index in the stretch. */
  scan?(stretch: Stretch, mark: Mark): void;
  /** Hears of each branch and jump as it is counted; `mark` marks that one. */
  hear?(transfer: Readonly<Transfer>, mark: (facts?: Facts) => void): void;
  /** Asked as a step is marked, so that one which its facts rule out costs no visit. */
  admits?(facts: Facts): boolean;
  /** Whether it stops just after a marked step, and not just before. */
  readonly after?: boolean;
  /** For one that stops after: called just before the marked step. */
  prepare?(): void;
  /** Asked where it would stop. */
  holds?(facts: Facts): boolean;
  /** Given how many times it has held since the start of the run, this time included. */
  counts?(times: number): boolean;
  /** If present, it never stops, and gives this text instead. */
  log?(facts: Facts): string;
}

export type Mark = (index: number, facts?: Facts) => void;

/** What is known of a marked step that the machine's state does not tell. */
export type Facts = Readonly<Record<string, string | number>>;

/** The steps of one batch. */
export interface Stretch {
  readonly batch: RetiredBatch;
  readonly sites: Sites;
  /** The step at index 0. */
  readonly first: number;
  /** The address of one more step, at index `batch.count`, that did not retire: it trapped, faulted or waits. */
  readonly unretired: number | undefined;
}

/** A trigger that held. */
export interface Hit {
  readonly trigger: Trigger;
  /** The marked step. */
  readonly step: number;
  /** Where it stops. */
  readonly time: number;
  readonly facts: Facts;
  readonly text?: string;
}

/** A branch or jump outside a supplied function. */
export function isOwnTransfer({ kind, flags }: Sites, site: number): boolean {
  return kind[site] !== Kind.None && !(flags[site] & SiteFlag.Library);
}

export function stepsIn({ batch, unretired }: Stretch): number {
  return batch.count + Number(unretired !== undefined);
}

export function pcIn({ batch, sites, unretired }: Stretch, index: number): number {
  return index < batch.count ? sites.pc[batch.site[index]] : (unretired ?? NaN);
}
