import type { Pass } from '../pass';
import type { Dialect } from '../../program/program';
import { RIPES_DEVICES } from './devices';
import { because } from './evidence';
import { GNU_WITHOUT_COMMAS, LISTING, type Syntax, SYNTAXES } from './syntax';
import type { Call } from './tracker';

export interface Verdict {
  readonly dialect: Dialect;
  readonly reason: string;
  readonly certain: boolean;
  /** The dialect's own, or GNU's for a file that only borrows a simulator's calls or devices. */
  readonly syntax: Syntax;
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

const VENUS_CALLS = new Set([1, 4, 5, 9, 10, 11, ...range(13, 20), 34, 0x3cc, ...range(0x100, 0x131)]);
const RARS_CALLS = new Set([3, ...range(5, 9), 12, 32, 33, ...range(40, 44), ...range(50, 55), 58, 59, 60]);
/** RARS and Ripes both have these, and Linux means something else by them. */
const SHARED_CALLS = new Set([1, 2, 4, 10, 11, 30, 31, 34, 35, 36]);
const LINUX_CALLS = new Set([94, 113, 169, 172, 222]);
/** Only Linux answers a request for nothing with the present break. */
const BRK = 214;
const [RIPES_PRINT_FLOAT, RIPES_CYCLES] = [2, 31];

/** Decides from a reading of the sources as GNU assembly, which accepts nearly all that the others do. */
export function detectDialect(pass: Pass): Verdict {
  const [dialect, reason, certain = true] = qtrvsim(pass) ?? byCalls(pass) ?? bySyntax(pass) ?? byShape(pass);
  const { evidence } = pass;
  const borrows =
    dialect === 'qtrvsim' ? evidence.has('compiler') : evidence.has('gnu') && !evidence.has('rars');
  const isGnu = dialect === 'gnu' || (borrows && !evidence.has('no commas'));
  return { dialect, reason, certain, syntax: isGnu ? gnuSyntax(pass) : SYNTAXES[dialect] };
}

/** Which kind of GNU source it is. */
export function gnuSyntax(pass: Pass): Syntax {
  const { evidence } = pass;
  if (evidence.has('no commas')) return GNU_WITHOUT_COMMAS;
  const filtered = evidence.has('data after a function') && !evidence.has('layout') && !pass.find('_start');
  return filtered ? LISTING : SYNTAXES.gnu;
}

type Choice = readonly [dialect: Dialect, reason: string, certain?: boolean];

function qtrvsim({ evidence, tracker }: Pass): Choice | undefined {
  const stopsAtEbreak = evidence.has('ebreak') && !evidence.has('compiler') && !evidence.has('trap handler');
  const reason =
    evidence.reason('qtrvsim', 'qtrvsim device') ??
    (stopsAtEbreak || (evidence.has('qtrvsim habit') && !evidence.has('gnu'))
      ? evidence.reason('org')
      : undefined) ??
    (stopsAtEbreak && tracker.calls.length === 0
      ? evidence.reason('qtrvsim habit', 'low address')
      : undefined);
  return reason === undefined ? undefined : ['qtrvsim', reason];
}

function byCalls(pass: Pass): Choice | undefined {
  const { evidence, tracker } = pass;
  const find = (numbers: ReadonlySet<number>): Call | undefined =>
    tracker.calls.find(({ a7 }) => numbers.has(a7!));
  const making = ({ a7, site }: Call): string => because(`makes call ${a7}`, site);
  // A program with its own handler gives the numbers its own meanings.
  if (evidence.has('trap handler') && !evidence.has('rars')) return ['gnu', evidence.reason('trap handler')!];
  const linux = find(LINUX_CALLS) ?? tracker.calls.find(({ a0, a7 }) => a7 === BRK && a0 === 0);
  if (linux) return ['gnu', making(linux)];
  const venus = venusCall(pass);
  if (venus) return ['venus', because('makes a call with its number in a0', venus.site)];
  const [rars, shared] = [find(RARS_CALLS), find(SHARED_CALLS)];
  if (rars) return ['rars', making(rars)];
  if (!shared || evidence.has('rars')) return undefined;

  const float = find(new Set([RIPES_PRINT_FLOAT]));
  if (float && evidence.has('float')) return ['rars', making(float)];
  const ripes = float ?? find(new Set([RIPES_CYCLES]));
  if (ripes) return ['ripes', `${making(ripes)} as Ripes has it`];
  if (evidence.has('not rars') && !evidence.has('not ripes') && !evidence.has('gnu')) {
    return ['ripes', `${making(shared)}, and ${evidence.reason('not rars')}, which RARS would refuse`];
  }
  return byRipesMemory(pass) ?? ['rars', making(shared), false];
}

/** A program that counts on where Ripes puts things goes wrong anywhere else, whatever its syntax. */
function byRipesMemory(pass: Pass): Choice | undefined {
  const device = pass.undefinedSymbols().find(({ name }) => RIPES_DEVICES.has(name));
  const reason = device
    ? because(`uses ${device.name}`, device.firstUse!)
    : pass.evidence.reason('ripes', 'ripes habit');
  return reason === undefined ? undefined : ['ripes', reason];
}

/** Venus takes the number in a0, so its programs set a7 only by chance. */
function venusCall(pass: Pass): Call | undefined {
  const { calls, everSetsA7 } = pass.tracker;
  const inA0 = calls.filter(({ a0, setsA7 }) => VENUS_CALLS.has(a0!) && !setsA7);
  const inA7 = calls.filter(({ setsA7 }) => setsA7);
  if (pass.evidence.has('rars') && everSetsA7) return undefined;
  if (!everSetsA7) return inA0[0] ?? (pass.evidence.has('gnu') || pass.find('_start') ? undefined : calls[0]);
  const byChance = ({ a0, a7 }: Call): boolean => VENUS_CALLS.has(a0!) && a7 !== 10 && a7 !== 93;
  const exits = inA0.some(({ a0, a7 }) => (a0 === 10 || a0 === 17) && a7 !== 1 && a7 !== 11);
  return exits && inA7.every(byChance) ? inA0[0] : undefined;
}

function bySyntax(pass: Pass): Choice | undefined {
  const { evidence, tracker } = pass;
  const start = pass.find('_start')?.definition;
  const gnu = evidence.reason('gnu') ?? (start && because('defines _start', start));
  if (evidence.has('rars') && !(gnu && tracker.calls.every(({ a7 }) => !SHARED_CALLS.has(a7!)))) {
    return ['rars', evidence.reason('rars')!];
  }
  if (gnu) return ['gnu', gnu];
  const venus = tracker.everSetsA7 ? undefined : evidence.reason('venus', 'asciiz');
  return venus === undefined ? undefined : ['venus', venus];
}

/** Whether it makes no call that only a course simulator has, and so may be meant to return from its entry. */
export function makesNoCourseCall({ tracker, evidence }: Pass, dialect: Dialect): boolean {
  const isCourseCall = ({ a7 }: Call): boolean =>
    dialect === 'venus' || SHARED_CALLS.has(a7!) || RARS_CALLS.has(a7!);
  return !evidence.has('rars') && !tracker.calls.some(isCourseCall);
}

/** With no sign of any tool, what matters is where the program should start and how it will end. */
function byShape(pass: Pass): Choice {
  const { evidence, tracker, options } = pass;
  const external = pass
    .undefinedSymbols()
    .find(({ name, targetOf }) => options.library?.has(name) && !targetOf);
  if (external) return ['gnu', because(`calls the C function ${external.name}`, external.firstUse!)];
  if (options.entry !== undefined) return ['gnu', `it is entered at ${options.entry}, as a function`];
  const ripes = byRipesMemory(pass);
  if (ripes) return ripes;
  if (tracker.calls.length > 0) return ['rars', 'it has no _start, and RARS has all its calls', false];
  const main = pass.find('main');
  const isCourseWork = evidence.has('no commas') || evidence.has('numeric target');
  const isListing = gnuSyntax(pass) === LISTING && !isCourseWork;
  if (main && !pass.canRunOffTheEnd() && !isCourseWork && (isListing || !pass.startsBefore(main))) {
    return ['gnu', 'it has a main that returns, and makes no calls'];
  }
  return ['rars', 'it makes no calls and has no _start', false];
}
