import { describe, expect, test } from 'vitest';
import type {
  CompletionItem,
  DocumentLink,
  DocumentSymbol,
  FoldingRange,
  Location,
  SemanticTokens,
  SignatureHelp,
  SymbolInformation,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { LEGEND } from '../../server/src/lsp/features/semantic-tokens';
import { EXIT, serverFor } from './programs';

const textDocument = {
  documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
};
const server = serverFor({ initialize: () => ({ capabilities: { textDocument } }) });

const LIBRARY = `.equ STEP, 2
# Adds the step.
.macro bump reg, by
  addi \\reg, \\reg, \\by
.endm
helper:
  ret
`;

const MAIN = `# hunch: entry=begin
.include "library.inc"
.data
table: .word 1, 2
.text
begin:
  li t0, STEP
again:
  bump t0, -1
  bgtz t0, again
1: call helper
  beqz sp, 1b
1: beqz sp, 1b
${EXIT}`;

function openMain(extra = '') {
  server.client.write('library.inc', LIBRARY);
  return server.client.open(MAIN + extra);
}

describe('completion', () => {
  async function labelsAfter(typed: string) {
    const document = openMain(`\n${typed}`);
    const items = await document.ask<CompletionItem[]>('completion', `\n\n${typed}|`);
    return items.map(({ label }) => label);
  }

  test.each([
    ['ad', ['addi', 'beqz', 'fadd.s', '.word', 'bump'], ['a0', 'again']],
    ['end: .gl', ['.globl'], ['a0']],
    ['add a0, ', ['a1', 'x5'], ['addi', 'fa0', 'again']],
    ['fadd.s ', ['fa0'], ['a0']],
    ['beq a0, a1, ', ['again', 'helper'], ['a0', 'table']],
    ['lw a0, 4(', ['sp'], ['table']],
    ['la a0, ', ['table'], ['a1']],
    ['addi a0, a0, ', ['STEP', '%lo'], ['a1']],
    ['csrr a0, ', ['mcycle'], ['a1']],
    ['call ', ['helper', 'printf'], ['table']],
    ['li a7, ', ['93 exit'], []],
    ['nop # ', [], ['addi', 'a0']],
    ['# hunch: ', ['predictor', 'max-instructions'], ['addi']],
    ['# hunch: ras=none predictor=', ['gshare', 'btfn'], ['btb']],
    ['# hunch: predictor=gshare(entries=16, ', ['history'], ['predictor', 'histories']],
    ['# hunch: predictor=tournament(first=', ['local'], ['first']],
    ['# hunch: predictor=tournament(first=local(', ['histories'], ['first']],
    ['# hunch: predictor=local(index=', ['xor'], ['history']],
    ['# hunch: predictor=local(index=xor) pi', ['pipeline'], ['history=']],
    ['# hunch: from=', ['again'], ['table']],
  ])('after %j', async (typed, wanted, unwanted) => {
    const labels = await labelsAfter(typed);
    expect(wanted.filter((label) => !labels.includes(label))).toEqual([]);
    expect(unwanted.filter((label) => labels.includes(label))).toEqual([]);
  });
});

describe('signature help', () => {
  test.each([
    ['addi a0, ', 'addi rd, rs1, imm', 'rs1'],
    ['lw a0, 8(', 'lw rd, imm(rs1)', 'rs1'],
    ['lw a0, %lo(table', 'lw rd, imm(rs1)', 'imm'],
    ['add a0 a1 ', 'add rd, rs1, rs2', 'rs2'],
    ['addi a0, a0, 1 + ', 'addi rd, rs1, imm', 'imm'],
    ['bump t0, ', 'bump reg, by', 'by'],
  ])('after %j', async (typed, signature, parameter) => {
    const document = openMain(`\n${typed}`);
    const help = await document.ask<SignatureHelp>('signatureHelp', `\n\n${typed}|`);
    const { label, parameters } = help.signatures[help.activeSignature!];
    expect([label, label.slice(...(parameters![help.activeParameter!].label as [number, number]))]).toEqual([
      signature,
      parameter,
    ]);
  });
});

describe('navigation', () => {
  const linesOf = (locations: Location[]) =>
    locations.map(({ uri, range }) => `${uri.split('.').at(-1)} ${range.start.line}`);

  test.each([
    ['t0, a|gain', ['s 7']],
    ['t0, S|TEP', ['inc 0']],
    ['b|ump t0', ['inc 2']],
    ['call h|elper', ['inc 5']],
    ['  beqz sp, 1|b', ['s 10']],
    ['1: beqz sp, 1|b', ['s 12']],
    ['l|i t0', []],
  ])('the definition of %s', async (where, expected) => {
    expect(linesOf(await openMain().ask<Location[]>('definition', where))).toEqual(expected);
  });

  test('references reach into included files, with or without the definition', async () => {
    const document = openMain();
    const find = async (includeDeclaration: boolean) =>
      linesOf(
        await document.ask<Location[]>('references', 'call h|elper', { context: { includeDeclaration } }),
      ).sort();
    expect(await find(true)).toEqual(['inc 5', 's 10']);
    expect(await find(false)).toEqual(['s 10']);
    expect(await document.ask('documentHighlight', 'a|gain')).toHaveLength(2);
  });

  test('an include links to its file', async () => {
    const document = openMain();
    expect(await document.ask<DocumentLink[]>('documentLink')).toMatchObject([
      { range: { start: document.at('library.inc') }, target: expect.stringMatching(/library\.inc$/) },
    ]);
  });
});

describe('rename', () => {
  test('changes the label, its uses and the comment that names it', async () => {
    const document = openMain('j begin # begin\n');
    document.apply(await document.ask<WorkspaceEdit>('rename', '\nb|egin:', { newName: 'go' }));
    expect(document.text).toBe(`${MAIN.replaceAll('begin', 'go')}j go # begin\n`);
  });

  test.each([
    ['a macro that is never used', '.macro spare\nj OLD\n.endm\n'],
    ['a conditional that is off', '.if 0\nOLD: j OLD\n.endif\n'],
    ['a #define', '#define NEXT (OLD+4)\n'],
    ['a line with an error', 'jall OLD\n'],
  ])('reaches %s', async (_, unread) => {
    const others = '.macro other old\nj \\old # old\n.endm\n.section old\n.string "old"\n';
    const textWith = (name: string) => `${name}: nop\n${EXIT}${unread.replaceAll('OLD', name)}${others}`;
    const document = server.client.open(textWith('old'));
    document.apply(await document.ask<WorkspaceEdit>('rename', 'o|ld:', { newName: 'fresh' }));
    expect(document.text).toBe(textWith('fresh'));
  });

  test('reaches the included file, and other open programs that include it', async () => {
    server.client.write('shared.inc', '.equ N, 1\n');
    const [first, second] = [1, 2].map(() => server.client.open(`.include "shared.inc"\nli a0, N\n${EXIT}`));
    await second.diagnostics();
    const { changes } = await first.ask<WorkspaceEdit>('rename', 'a0, |N', { newName: 'M' });
    expect(Object.keys(changes!)).toHaveLength(3);
  });

  test.each([
    ['a|gain', 'table', /already defined/],
    ['a|gain', 'a0', /register/],
    ['a|gain', 'two words', /not a valid name/],
    ['sp, 1|b', 'x', /numeric label/],
  ])('refuses %s to %s', async (where, newName, reason) => {
    await expect(openMain().ask('rename', where, { newName })).rejects.toThrow(reason);
  });
});

describe('structure', () => {
  test("the outline nests a function's labels in it", async () => {
    const outline = await openMain().ask<DocumentSymbol[]>('documentSymbol');
    expect(
      outline.map(({ name, range, children }) => [
        name,
        range.start.line,
        range.end.line,
        children?.map((c) => c.name),
      ]),
    ).toEqual([
      ['table', 3, 3, undefined],
      ['begin', 5, 15, ['again']],
    ]);
  });

  test('workspace symbols come from included files too', async () => {
    await openMain().diagnostics();
    const found = await server.client.request<SymbolInformation[]>('workspace/symbol', { query: 'help' });
    expect(found.map(({ name }) => name)).toEqual(['helper']);
  });

  test('labels, macros and runs of comments fold', async () => {
    const ranges = await server.client.open(`# a\n# b\n${LIBRARY}`).ask<FoldingRange[]>('foldingRange');
    expect(ranges.map(({ startLine, endLine }) => [startLine, endLine])).toEqual([
      [0, 1],
      [4, 5],
      [7, 8],
    ]);
  });

  test('semantic tokens tell names apart by what they are', async () => {
    const { data } = await openMain().ask<SemanticTokens>('semanticTokens/full');
    const types = data.filter((_, i) => i % 5 === 3).map((type) => LEGEND.tokenTypes[type]);
    expect(types.slice(0, 6)).toEqual(['variable', 'function', 'enumMember', 'label', 'macro', 'label']);
  });
});
