import { FORMS } from '../server/src/assembler/instructions/forms';
import { RELOCATIONS } from '../server/src/assembler/instructions/relocations';
import { CSR_BY_NAME } from '../server/src/isa/csrs';
import { REGISTERS } from '../server/src/isa/registers';

// In Oniguruma `\w` takes any script's letters, and compiles far faster than `\p{L}`.
const NAME = '(?!\\d)[\\w.$]+';
const WORD_START = '(?<![\\w.$])';
const WORD_END = '(?![\\w.$])';
const LINE_COMMENT = '#|//';
const PREPROCESSOR = 'include|define|undef|ifdef|ifndef|if|elif|else|endif|error|warning|pragma';
const TRANSFER = /^(c\.)?(b(eq|ne|lt|ge|gt|le)[uz]?|b|j|jr|jal|jalr)$|^(call|tail|jump|[msu]?ret)$/;

/** The TextMate grammar. Its word lists come from the tables that the assembler uses. */
export function grammar(): object {
  const mnemonics = [...FORMS.keys()];
  const transfers = mnemonics.filter((mnemonic) => TRANSFER.test(mnemonic));
  const others = mnemonics.filter((mnemonic) => !TRANSFER.test(mnemonic));
  return {
    name: 'RISC-V Assembly',
    scopeName: 'source.riscv.hunch',
    patterns: includes('preprocessor', 'comment', 'label', 'assignment', 'statement', 'operand'),
    repository: {
      preprocessor: {
        // With a space after the #, these words far more often begin an ordinary comment.
        begin: `^\\s*(#(?:${PREPROCESSOR}))\\b`,
        beginCaptures: captures('keyword.control.directive'),
        end: '(?<!\\\\)$',
        patterns: [
          token('string.quoted.other.include', '(?<=include)\\s*<[^>]*>'),
          ...includes('comment', 'operand'),
        ],
      },
      comment: {
        patterns: [
          options(),
          token('comment.line', `(?:${LINE_COMMENT}).*`),
          { name: scope('comment.block'), begin: '/\\*', end: '\\*/' },
          // A semicolon separates statements in GNU syntax, but starts a comment in QtRvSim's.
          token('comment.line.semicolon', `;(?!\\s*(?:$|\\.|[\\w.$]+:|${oneOf(mnemonics)})).*`),
        ],
      },
      label: {
        match: `(${NAME}|\\d+\\$?)\\s*(:)`,
        captures: captures('entity.name.function.label', 'punctuation.separator'),
      },
      assignment: {
        begin: `(${NAME})\\s*(=)`,
        ...operandsAfter('variable.other.constant', 'keyword.operator'),
      },
      statement: {
        patterns: [
          {
            begin: `((?i:\\.macro))\\s+(${NAME})`,
            ...operandsAfter('keyword.control.directive', 'entity.name.function.macro'),
          },
          { begin: `(\\.${NAME})`, ...operandsAfter('keyword.control.directive') },
          { begin: oneOf(transfers), ...operandsAfter('keyword.control.flow') },
          { begin: oneOf(others), ...operandsAfter('keyword.other.instruction') },
          { begin: `(${NAME})`, ...operandsAfter('entity.name.function.macro') },
        ],
      },
      operand: { patterns: operands(oneOf([...REGISTERS.keys()]), oneOf([...CSR_BY_NAME.keys()])) },
    },
  };
}

function operands(register: string, csr: string): object[] {
  return [
    {
      name: scope('string.quoted.double'),
      begin: '"',
      end: '"|$',
      patterns: [token('constant.character.escape', '\\\\(?:x\\h+|[0-7]{1,3}|.)')],
    },
    token('string.quoted.single', "'(?:\\\\.|[^\\\\])'?"),
    token('support.function.relocation', `${oneOf(RELOCATIONS.map(({ name }) => name))}(?=\\s*\\()`),
    token('variable.parameter', `\\\\(?:${NAME}|@|\\(\\))|(?<![\\w)])%[A-Za-z_]\\w*`),
    token('storage.type', '@[A-Za-z_]\\w*'),
    token('variable.other.register', register),
    token('support.type.csr', csr),
    token('entity.name.function.label', `${WORD_START}\\d+[bf$]${WORD_END}`),
    token('constant.numeric', `${WORD_START}(?i:0x\\h+|0b[01]+|\\d+(?:\\.\\d*)?(?:e[-+]?\\d+)?)${WORD_END}`),
    token('meta.symbol', NAME),
    token('keyword.operator', '[-+*/%&|^~!<>=]'),
    token('punctuation.separator', ','),
  ];
}

/** A `# hunch:` comment. It is `meta` rather than `comment`, so that suggestions open in it unasked. */
function options(): object {
  return {
    name: scope('meta.options'),
    begin: '(?i)((?:#+|//|;)\\s*hunch\\s*:)',
    beginCaptures: captures('comment.line.options'),
    end: '$',
    patterns: [
      token('comment.line', `(?:${LINE_COMMENT}).*`),
      token('entity.other.attribute-name', '[\\w-]+(?=\\s*=)'),
      token('constant.numeric', '-?\\d\\w*'),
      token('string.unquoted', '"[^"]*"|[^\\s=(),]+'),
    ],
  };
}

/** The rest of a rule whose `begin` is the first word of a statement. */
function operandsAfter(...scopes: string[]): object {
  return { beginCaptures: captures(...scopes), end: '(?=;)|$', patterns: includes('comment', 'operand') };
}

function oneOf(words: readonly string[]): string {
  const escaped = [...new Set(words)].sort().map((word) => word.replaceAll('.', '\\.'));
  return `${WORD_START}((?i:${escaped.join('|')}))${WORD_END}`;
}

function token(name: string, match: string): object {
  return { name: scope(name), match };
}

function captures(...names: string[]): object {
  return Object.fromEntries(names.map((name, i) => [i + 1, { name: scope(name) }]));
}

function includes(...rules: string[]): object[] {
  return rules.map((rule) => ({ include: `#${rule}` }));
}

function scope(name: string): string {
  return `${name}.riscv`;
}
