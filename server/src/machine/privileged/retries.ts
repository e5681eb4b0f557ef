import { grouped } from '../../base/numbers';
import type { Hart } from '../hart';
import { Cause, type Trap } from '../signals';
import type { Sites } from '../sites';
import type { Failure } from '../stop';
import { causeName } from './cause-names';
import { untilTimer } from './clint';
import { Interrupt, type Mode, MODE_NAMES } from './control-state';
import { Rounds } from './rounds';

/** Of each so many retries, the first few are watched. */
const [PERIOD, WATCHED] = [4096, 12];
/** A handler may wait for the timer, but it has had its chance this many retries after the first interrupt. */
const AFTER_INTERRUPT = 2 ** 20;
const MAX_RETRIES = 2 ** 24;
/** Printing a count takes branches that depend on it, so only the amount printed gives such a handler away. */
const MAX_PRINTED = 2 ** 19;
/** A timer set further ahead than this is as good as off. */
const NEVER = 2 ** 32;
/** A run that meets a limit is told of this many retries, if the latest is this near. */
const [SUSPECT, RECENT] = [1000, 10_000];

/** One trap, again and again. Between two, the handler returned straight to it, or did not return at all. */
class Streak {
  count = 0;
  /** The count when an interrupt first came. */
  interruptedAt = Infinity;
  isInHandler = true;
  /** The latest return to `pc`: its address, and `instret` after it. */
  returnPc = 0;
  returnedAt = -1;

  constructor(
    readonly pc: number,
    readonly trap: Trap,
    readonly mode: Mode,
    /** The bytes that had been printed before it. */
    readonly printed: number,
  ) {}
}

/** Finds the handler that forgets to advance its `epc`, and leaves alone one that retries to some purpose. */
export class Retries {
  /** While present, it must be shown each instruction. */
  rounds: Rounds | undefined;
  private streak: Streak | undefined;

  constructor(
    private readonly hart: Hart,
    private readonly sites: Sites,
  ) {}

  /** To be called before a trap is taken. With a stop, it is not. */
  trapped(trap: Trap, mode: Mode): Failure | undefined {
    const { hart, streak } = this;
    const { pc, instret, environment } = hart;
    if (trap.interrupt && streak) streak.interruptedAt = Math.min(streak.interruptedAt, streak.count);
    // A handler may call on a higher mode.
    if (trap.interrupt || (streak?.isInHandler && mode !== streak.mode)) return undefined;
    const isSame = streak?.pc === pc && streak.trap.cause === trap.cause && streak.trap.value === trap.value;
    if (!isSame || (streak.returnedAt >= 0 && streak.returnedAt !== instret)) {
      this.forget();
      this.streak = new Streak(pc, trap, mode, environment.printed);
      return undefined;
    }
    streak.isInHandler = true;
    const [phase, isYoung] = [streak.count % PERIOD, streak.count++ < PERIOD];
    // A handler that resumes by a jump never returns either, and its program must not be slowed.
    if (phase === 0 && !(isYoung && streak.returnedAt < 0))
      this.rounds = new Rounds(hart, this.sites, trap.cause >= Cause.FetchPage, isYoung);
    else if (phase === WATCHED) this.rounds = undefined;
    if (this.rounds?.turn() && !this.awaitsTimer(streak))
      return blame(streak, 'fault', 'so it traps again, for ever');
    const goesOn = streak.count < MAX_RETRIES && environment.printed - streak.printed < MAX_PRINTED;
    return goesOn ? undefined : this.suspicion();
  }

  /** To be called by a trap return, once it has set the next pc. */
  returned(mode: Mode): void {
    const { hart, streak } = this;
    if (streak?.pc === hart.nextPc) {
      if (mode === streak.mode && streak.isInHandler) streak.returnPc = hart.pc;
      streak.isInHandler = false;
      streak.returnedAt = hart.instret + 1;
    } else if (mode === streak?.mode) this.forget();
  }

  /** What to say of retries that are going on, where it cannot be shown that they are endless. */
  suspicion(): Failure | undefined {
    const { hart, streak } = this;
    if (!streak || streak.returnedAt < 0 || streak.count < SUSPECT) return undefined;
    if (hart.instret - streak.returnedAt > RECENT) return undefined;
    return blame(streak, 'limit', `and has done so ${grouped(streak.count)} times in a row`);
  }

  forget(): void {
    this.streak = this.rounds = undefined;
  }

  private awaitsTimer({ count, interruptedAt }: Streak): boolean {
    if (count - interruptedAt > AFTER_INTERRUPT) return false;
    const left = untilTimer(this.hart);
    return (this.hart.control.ie & (1 << Interrupt.MachineTimer)) !== 0 && left > 0 && left < NEVER;
  }
}

function blame(streak: Streak, reason: Failure['reason'], effect: string): Failure {
  const { pc, trap, mode, returnPc } = streak;
  const [letter] = MODE_NAMES[mode];
  if (streak.returnedAt < 0) {
    const message = `this instruction traps (${causeName(trap)}) again and again, for ever, and the trap handler never reaches ${letter}ret; if it is the handler's own, clear ${letter}tvec around it, and if the handler jumps back here, add the instruction's length to ${letter}epc first`;
    return { reason, pc, message };
  }
  const isMeant =
    trap.cause === Cause.Breakpoint || (trap.cause >= Cause.EnvironmentCall && trap.cause < Cause.FetchPage);
  const remedy = `${isMeant ? '' : 'mend the cause, or '}add the instruction's length to ${letter}epc before ${letter}ret`;
  return {
    reason,
    pc: returnPc,
    message: `the trap handler returns to the instruction that trapped (${causeName(trap)}) without advancing ${letter}epc, ${effect}; ${remedy}`,
    related: { pc, message: 'this is the instruction that traps' },
  };
}
