import { TestClient, type TestDocument } from '../lsp/client';
import { output } from './process';

const WARM_UP = 5;
const EDITS = 21;
const HOVERS = 200;
const BURST = 1000;

/** As a client of `hunch lsp --stdio` sees them on the wall, with the debounce set to 0. */
export async function measureEditor() {
  const settings = { editor: { delay: 0 } };
  const client = await TestClient.start({ initialize: () => ({ initializationOptions: { settings } }) });
  try {
    const document = client.open(program());
    const { totals } = await document.status(({ state }) => state === 'fresh');
    if ((totals?.instructions ?? 0) < 1e6) throw new Error('the program should run a million instructions');
    // Each edit arrives while the fixes of the one before are still being measured, as it would in typing.
    const edit = await time(EDITS, () => {
      reseed(document);
      return document.diagnostics(/^(?!.*out of date).*mispredicted/);
    });
    const memory = [await memoryAfterBurst(client, document)];
    for (let i = 0; i < 4; i++) memory[1] = await memoryAfterBurst(client, document);
    document.replace('s0, 2400', 's0, 2000000000');
    await document.status(({ progress }) => progress);
    const hover = await time(HOVERS, (i) => document.hover(i % 2 ? 'beqz' : 'xor'));
    return [
      ['in the editor', 'measured'],
      ['from an edit to diagnostics: 500 lines, a million instructions', edit],
      ['hover during a long run', hover],
      ['memory after 1,000 quick edits, and after 5,000', memory.join(', ')],
    ];
  } finally {
    await client.stop();
  }
}

function reseed(document: TestDocument) {
  document.replace(`li s1, ${document.version}\n`, `li s1, ${document.version + 1}\n`);
}

/** The server's resident memory. Every tenth edit waits until it is assembled, so that runs start and are cancelled. */
async function memoryAfterBurst(client: TestClient, document: TestDocument) {
  for (let i = 0; i < BURST; i++) {
    reseed(document);
    if (i % 10 === 0) await document.ask('definition', 'loop');
  }
  await document.diagnostics();
  await document.status(({ fixes }) => fixes);
  const kibibytes = Number(output(['ps', '-o', 'rss=', '-p', String(client.process.pid)]).stdout);
  return `${Math.round(kibibytes / 1024)} MiB`;
}

/** 500 lines: 49 blocks of ten, each with a branch on a pseudo-random bit or a counter's, run 2,400 times. */
function program() {
  const block = (i: number) =>
    [
      'slli t0, s1, 13',
      'xor s1, s1, t0',
      'srli t0, s1, 17',
      'xor s1, s1, t0',
      'slli t0, s1, 5',
      'xor s1, s1, t0',
      `andi t1, ${i % 2 ? 's1' : 's0'}, ${1 << (i % 5)}`,
      `beqz t1, skip${i}`,
      'addi s2, s2, 1',
      `skip${i}:`,
    ].join('\n');
  const blocks = Array.from({ length: 49 }, (_, i) => block(i));
  const head = ['# hunch: max-instructions=1e12', '_start:', 'li s0, 2400', 'li s1, 1', 'loop:'];
  return [...head, ...blocks, 'addi s0, s0, -1', 'bnez s0, loop', 'li a0, 0', 'li a7, 93', 'ecall', ''].join(
    '\n',
  );
}

async function time(count: number, act: (i: number) => Promise<unknown>) {
  const times: number[] = [];
  for (let i = 0; i < WARM_UP + count; i++) {
    const start = performance.now();
    await act(i);
    if (i >= WARM_UP) times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  return `median ${times[count >> 1].toFixed(1)} ms, worst ${times[count - 1].toFixed(1)} ms`;
}
