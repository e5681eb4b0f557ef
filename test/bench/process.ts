import { spawnSync } from 'node:child_process';
import { HUNCH } from '../support/paths';

const REPEATS = Number(process.env.BENCH_REPEATS ?? 3);

/** Has Node print its peak memory, in KiB, as it exits. */
export const PEAK_HOOK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

export const hunch = (...args: string[]) => [process.execPath, HUNCH, ...args];

/** The median of a command's user plus system time, all its threads and its start-up included. */
export function cpuSeconds(command: string[], status = 0) {
  const times = Array.from({ length: REPEATS }, () => {
    const script = 'TIMEFORMAT="%3U %3S"; time "$@" > /dev/null';
    const run = spawnSync('bash', ['-c', script, 'bash', ...command], {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
    });
    if (run.status !== status)
      throw new Error(`${command.join(' ')} exited with ${run.status}:\n${run.stderr}`);
    const [user, system] = run.stderr.trim().split('\n').at(-1)!.split(' ').map(Number);
    return user + system;
  });
  return times.sort((a, b) => a - b)[REPEATS >> 1];
}

/** The most memory that a hunch command held at once. */
export function peakMebibytes(...args: string[]) {
  const { stderr } = spawnSync(process.execPath, ['--import', PEAK_HOOK, HUNCH, ...args], {
    encoding: 'utf8',
  });
  return Number(stderr.trim().split('\n').at(-1)) / 1024;
}

export function output([program, ...args]: string[]) {
  const { status, stdout, error } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  if (error) throw new Error(`cannot run ${program}; the benchmark needs the packages that .ci/run lists`);
  return { status: status!, stdout };
}
