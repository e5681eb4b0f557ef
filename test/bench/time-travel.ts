import { DebugClient } from '@vscode/debugadapter-testsupport';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { HUNCH } from '../support/paths';
import { PEAK_HOOK } from './process';

const STEPS = 41;
const MODELS = [{ preset: 'textbook' }, { preset: 'cva6' }, { predictor: 'tage-sc-l' }];

/** Time on the wall from a request to its `stopped` event, and the peak memory of `hunch dap`. */
export async function measureDebugger(scratch: string): Promise<string[][]> {
  const rows = [['debugger', 'result']];
  const coinToss = lengthened(scratch, 'coin_toss.s', 's0, 20000000', 's0, 200000000');
  for (const model of MODELS) {
    await debug(coinToss, { ...model, maxInstructions: 1e7 }, async (client) => {
      await client.move('continue');
      const times: number[] = [];
      for (let i = 0; i < STEPS; i++) times.push(await client.move('stepBack'));
      times.sort((a, b) => a - b);
      rows.push([
        `a step back, ten million instructions in, \`${Object.values(model)[0]}\``,
        `median ${times[STEPS >> 1].toFixed(0)} ms, worst ${times[STEPS - 1].toFixed(0)} ms`,
      ]);
    });
  }
  for (const [what, breakpoint] of [
    ['a breakpoint that is not reached', { line: lineOf(coinToss, 'ecall') }],
    ['a false condition in the loop', { line: lineOf(coinToss, 'bnez'), condition: 's0 == 0' }],
  ] as const) {
    await debug(coinToss, { maxInstructions: 3e7 }, async (client) => {
      await client.setBreakpointsRequest({ source: { path: coinToss }, breakpoints: [breakpoint] });
      const milliseconds = await client.move('continue');
      const rate = client.position / milliseconds / 1000;
      rows.push([`Continue with ${what}`, `${rate.toFixed(1)} million instructions a second`]);
    });
  }
  // This program keeps rewriting 8 MiB, so that checkpoints cannot share its pages.
  const memory = lengthened(scratch, 'memory.s', 'ROUNDS, 3', 'ROUNDS, 1000');
  const peak = await debug(memory, { maxInstructions: 1e9 }, async (client) => {
    await client.move('continue');
    if (client.position !== 1e9) throw new Error(`${memory} stopped at ${client.position} instructions`);
    await client.move('stepBack');
  });
  return [...rows, ['memory after a billion instructions and a step back', `${peak.toFixed(0)} MiB`]];
}

/** Does the work in a session that has stopped on entry, and returns the adapter's peak memory in MiB. */
async function debug(program: string, options: object, work: (client: Timed) => Promise<void>) {
  const adapter = spawn(process.execPath, ['--import', PEAK_HOOK, HUNCH, 'dap']);
  const errors = text(adapter.stderr);
  const client = new Timed(adapter.stdout, adapter.stdin);
  try {
    await client.initializeRequest();
    await client.configurationDoneRequest();
    await client.move('launch', { program, stopOnEntry: true, ...options });
    await work(client);
  } finally {
    adapter.stdin.end();
  }
  return Number((await errors).trim().split('\n').at(-1)) / 1024;
}

class Timed extends DebugClient {
  position = 0;

  constructor(...streams: Parameters<DebugClient['connect']>) {
    super('', '', 'hunch');
    this.connect(...streams);
    this.on('hunch/moment', ({ body }) => (this.position = body.position));
    this.on('terminated', () => this.emit('error', new Error('the program ended too soon')));
  }

  /** Milliseconds until it stops. */
  async move(command: string, args: object = {}) {
    const start = performance.now();
    await Promise.all([once(this, 'stopped'), this.send(command, { threadId: 1, ...args })]);
    return performance.now() - start;
  }
}

function lengthened(scratch: string, name: string, from: string, to: string) {
  const path = join(scratch, `long-${name}`);
  writeFileSync(path, readFileSync(join(__dirname, 'programs', name), 'utf8').replace(from, to));
  return path;
}

function lineOf(path: string, word: string) {
  return (
    readFileSync(path, 'utf8')
      .split('\n')
      .findIndex((line) => line.includes(word)) + 1
  );
}
