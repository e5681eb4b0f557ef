import { describe, expect, test } from 'vitest';
import type { InlayHint } from 'vscode-languageserver';
import { counterText } from '../../server/src/lsp/features/hover/counter';
import { EXIT, alternating, loop, serverFor } from './programs';

const server = serverFor();

describe('on a branch', () => {
  test('it gives the counts, the entries, the latest outcomes and the cause', async () => {
    const hover = await server.client.open(`# hunch: text-base=0x1000\n${loop(37)}`).hover('bnez');
    expect(hover).toContain('Mispredicted 3 of 37, 6 cycles lost');
    // The exit moved the counter from 11 to 10, and 0x1008 >> 2 is 1026.
    expect(hover).toMatch(/`PHT\[2\]` 10, weakly taken.*0x1008 >> 2/);
    expect(hover).toContain('00 ⇄ 01 ⇄ [10] ⇄ 11');
    expect(hover).toMatch(/BTB\[\d+\].*0x1004/);
    expect(hover).toMatch(/outcome +(T )+N\npredicted +(T )+T\nmissed +(· )+X/);
    expect(hover).toContain('**Loop exit** (1)');
    expect(hover).not.toContain('data:image');
  });

  test.each(['|  bnez', 'bnez |t0', 'bnez t0, |loop', 'bnez t0, loop|'])(
    'anywhere on its line: %s',
    async (where) => {
      expect(await server.client.open(loop(37)).hover(where)).toContain('weakly taken');
    },
  );

  test('under stall it tells of no prediction', async () => {
    const hover = await server.client.open(`# hunch: predictor=stall\n${loop(3)}`).hover('bnez');
    expect(hover).toMatch(/outcome +T T N/);
    expect(hover).toContain('fetch waits');
    expect(hover).not.toMatch(/it predicts|predicted +[TN]/);
  });

  test('gshare shows the global history', async () => {
    const document = server.client.open(`# hunch: predictor=gshare(history=4)\n${loop(9)}`);
    expect(await document.hover('bnez')).toMatch(/`GHR` 1110/);
  });

  test('bi-mode shows the counter that decides, then its choice and the history', async () => {
    const options = 'predictor=bi-mode(entries=8,history=2,choices=4) text-base=0x1000';
    const hover = await server.client.open(`# hunch: ${options}\n${loop(9)}`).hover('bnez');
    // The exit left the history at 10, which the branch has never had, and took its choice from 11 to 10.
    expect(hover).toContain('Mispredicted 1 of 9');
    expect(hover).toContain(
      'its choice picks the taken PHT, where its counter for this global history is weakly taken',
    );
    expect(hover).toMatch(/`takenPHT\[0\]` 10, .*\^ 0b10\) mod 8 = 0.*\n`choice\[2\]` 10, .*\n`GHR` 10/);
    expect(hover).not.toContain('notTakenPHT');
  });

  test('a tournament shows its chooser, and a return its stack', async () => {
    const text = `# hunch: predictor=tournament\n${alternating().replace(EXIT, `  jal leaf\n${EXIT}leaf: ret\n`)}`;
    const document = server.client.open(text);
    expect(await document.hover('beqz')).toMatch(/chooser/i);
    expect(await document.hover('ret')).toContain('RAS');
  });

  test('an indirect jump names the label in its BTB entry, and has stalls too', async () => {
    const document = server.client.open(
      `.data\nslot: .word done\n.text\n_start: lw t1, slot\njr t1\nnop\ndone:\n${EXIT}`,
    );
    expect(await document.hover('jr')).toMatch(/BTB.*target 0x\w+ \(done\)[^]*on load-use stalls/);
  });

  test('a label that holds Markdown or HTML stays text', async () => {
    const name = '"[x](command:quit)<b>"';
    const hover = await server.client.open(loop(5).replaceAll('loop', name)).hover('bnez');
    expect(hover).toContain('(\\[x\\](command:quit)\\<b\\>)');
    expect(hover?.replace(/`.*?`|\\./g, '')).not.toMatch(/\[x|<b/);
  });

  test('its hint shows the same', async () => {
    const [hint] = await server.client.open(loop(37)).ask<InlayHint[]>('inlayHint');
    expect(await server.client.request('inlayHint/resolve', hint)).toMatchObject({
      label: hint.label,
      tooltip: { value: expect.stringContaining('weakly taken') },
    });
  });

  test('a wide counter shows its ends, its middle and the present state', () => {
    expect(counterText({ value: 200, bits: 8 })).toBe('N ← 0 … 127 ⇄ 128 … 199 ⇄ [200] ⇄ 201 … 255 → T');
  });
});

describe('on other words', () => {
  const TEXT = `.equ SIZE, 64
.data
# Where the sum goes.
total: .word 0
.text
_start:
  li a1, 0x12345678
  lui a2, %hi(total)
  lw a3, %lo(total)(a2)
  addi a4, a3, 5
  csrr t0, cycle
  li s1, SIZE
${EXIT}`;

  test.each([
    [
      'addi',
      /addi rd, rs1, imm[^]*rd = rs1 \+ imm[^]*0x00568713[^]*000000000101 +01101 +000 +01110 +0010011/,
    ],
    ['li a1', /Load a constant[^]*lui a1, 0x12345\naddi a1, a1, 1656/],
    ['|a3, 5', /x13.*argument/],
    ['cycle', /0xc00[^]*Clock cycles/],
    ['%h|i', /upper 20 bits/],
    ['(t|otal)', /# Where the sum goes.\ntotal: .word 0[^]*Data at 0x/],
    ['s1, S|IZE', /Constant 64 \(0x40\)/],
    ['.wo|rd', /\.word/],
    ['ecall', /call 93.*exit/],
    ['a7, 9|3', /call 93.*exit/],
    ['0x1234', /305419896/],
  ])('%s', async (where, pattern) => {
    expect(await server.client.open(TEXT).hover(where)).toMatch(pattern);
  });

  test('a stall shows on one of the two instructions that make it', async () => {
    const document = server.client.open(TEXT);
    expect(`${await document.hover('lw')}${await document.hover('addi')}`).toContain(
      '**1** on load-use stalls',
    );
  });

  test('Venus takes the number of a call from a0', async () => {
    const document = server.client.open('# hunch: dialect=venus\nli a1, 7\nli a0, 1\necall\nli a0, 10\n');
    expect(await document.hover('ecall')).toContain('Venus call 1');
    expect(await document.hover('a0, 1|0')).not.toContain('call');
  });

  test("the comment's keys, models and options are explained", async () => {
    const document = server.client.open(`# hunch: predictor=gshare(history=8)\n${loop(3)}`);
    expect(await document.hover('pre|dictor')).toContain('direction predictor');
    expect(await document.hover('gs|hare')).toContain('gshare(entries=4096, history=12');
    expect(await document.hover('his|tory')).toContain('history=12');
  });

  test('a comment or a string has none', async () => {
    const document = server.client.open(`.data\n.string "add a0"\n.text\n${loop(3)}nop # sub a1\n`);
    expect(await document.hover('"a|dd')).toBeUndefined();
    expect(await document.hover('s|ub')).toBeUndefined();
  });

  test("the user's text cannot leave its code block or become a link", async () => {
    server.client.write('[x](command:quit).inc', '# ``` [run](command:quit)\n.equ K, 1\n');
    const document = server.client.open(`.include "[x](command:quit).inc"\nli a0, K\n${EXIT}`);
    const hover = await document.hover('a0, |K');
    expect(hover).toContain('````riscv\n# ``` [run](command:quit)\n.equ K, 1\n````');
    expect(hover).toContain('of \\[x\\](command:quit).inc');
  });
});

describe("for Hunch's own extension", () => {
  const extension = serverFor({ initialize: () => ({ initializationOptions: { extension: true } }) });

  test('the counter is a picture with its state lit', async () => {
    const hover = await extension.client.open(loop(37)).hover('bnez');
    const [, data] = /!\[A 2-bit counter in state 10\]\(data:image\/svg\+xml;base64,(.*?)\)/.exec(hover!)!;
    expect(atob(data).match(/font-weight="bold">(\d+)</g)).toEqual(['font-weight="bold">10<']);
  });

  test('the pictures come first where the diagnostic has just given the counts', async () => {
    const document = extension.client.open(loop(37));
    expect(await document.hover('bnez')).toMatch(/^!\[[^]*Mispredicted 3 of 37/);
    expect(await document.hover('|  bnez')).toMatch(/^\*\*Mispredicted 3 of 37/);
  });

  test('the pictures follow the theme', async () => {
    const document = extension.client.open(loop(37));
    const inkOf = async (theme: string) => {
      extension.client.notify('hunch/theme', { theme });
      const [, data] = /base64,(.*?)\)/.exec((await document.hover('bnez'))!)!;
      return parseInt(/<svg [^>]*fill="#(..)/.exec(atob(data))![1], 16);
    };
    expect(await inkOf('light')).toBeLessThan(0x80);
    expect(await inkOf('dark')).toBeGreaterThan(0x80);
  });
});

describe('for a client without Markdown', () => {
  const capabilities = { textDocument: { hover: { contentFormat: ['plaintext'] } } };
  const plain = serverFor({ initialize: () => ({ capabilities }) });

  test('there is no markup', async () => {
    const hover = await plain.client.open(loop(37)).hover('bnez');
    expect(hover).toContain('PHT[');
    expect(hover).not.toMatch(/[`*\\]/);
  });
});
