import { DebugClient } from '@vscode/debugadapter-testsupport';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { HUNCH } from '../support/paths';
import type { Latency } from './editor';

const STEPS = 41;
const PEAK_HOOK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

export interface TimeTravel {
  /** From the request to the `stopped` event, ten million instructions in. */
  stepBack: Latency;
  /** The adapter's peak, after running on to `instructions` and stepping back there. */
  peakMebibytes: number;
}

/** The debugger's two figures, through `hunch dap`. The program must run for longer than `instructions`. */
export async function measureTimeTravel(
  program: string,
  options = {},
  instructions = 1e9,
): Promise<TimeTravel> {
  const adapter = spawn(process.execPath, ['--import', PEAK_HOOK, HUNCH, 'dap']);
  const errors = text(adapter.stderr);
  const client = new (class extends DebugClient {
    position = 0;
    constructor() {
      super('', '', 'hunch');
      this.connect(adapter.stdout, adapter.stdin);
      this.on('hunch/moment', ({ body }) => (this.position = body.position));
      this.on('terminated', () => this.emit('error', new Error(`${program} ended too soon`)));
    }
  })();
  const move = async (command: string, args: object = {}) => {
    const start = performance.now();
    await Promise.all([once(client, 'stopped'), client.send(command, { threadId: 1, ...args })]);
    return performance.now() - start;
  };
  const times: number[] = [];
  try {
    await client.initializeRequest();
    await client.configurationDoneRequest();
    // Both runs are a plain Continue, which the budget stops.
    await move('launch', { program, ...options, maxInstructions: 1e7 });
    for (let i = 0; i < STEPS; i++) times.push(await move('stepBack'));
    await move('restart', { arguments: { program, ...options, maxInstructions: instructions } });
    if (client.position !== instructions) throw new Error(`stopped at ${client.position} instructions`);
    await move('stepBack');
  } finally {
    adapter.stdin.end();
  }
  times.sort((a, b) => a - b);
  return {
    stepBack: { median: times[STEPS >> 1], worst: times[STEPS - 1] },
    peakMebibytes: Number((await errors).trim().split('\n').at(-1)) / 1024,
  };
}
