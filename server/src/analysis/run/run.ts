import type { Sites } from '../../machine/sites';
import type { Model } from '../../pipelines/model';
import type { ModuleLoader } from '../../predictors/model';
import type { Probe } from './probe';

/** One execution of a program, or one reading of a trace, feeding any number of models. */
export abstract class Run<P extends Probe = Probe> {
  abstract readonly probes: readonly P[];
  abstract readonly sites: Sites;
  /** How many have been counted. Null for a trace that does not say. */
  abstract readonly instructions: number | null;
  private readonly usersCode: ModuleLoader | undefined;

  constructor(models: readonly Model[], modules: ModuleLoader | undefined) {
    this.usersCode = models.some(({ predictor }) => predictor.custom) ? modules : undefined;
  }

  /** The first model's. */
  get probe(): P {
    return this.probes[0];
  }

  /** Every way into the models goes through here, so that a throw or a hang in a user's predictor is an InputError. */
  protected guarded<T>(work: () => T): T {
    return this.usersCode ? this.usersCode.guard(work) : work();
  }
}
