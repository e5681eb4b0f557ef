import { HEAT_COLOURS } from '../../client/src/editor/heat-colours';
import { DEFAULT_SETTINGS } from '../../server/src/lsp/settings';

const IN_C = 'resourceLangId == c || resourceLangId == cpp';

/** One group of settings, from its defaults and a description of each. */
function settings<Group extends keyof typeof DEFAULT_SETTINGS>(
  group: Group,
  descriptions: Record<keyof (typeof DEFAULT_SETTINGS)[Group], string>,
): object {
  const defaults = new Map<string, unknown>(Object.entries(DEFAULT_SETTINGS[group]));
  const entries = Object.entries(descriptions).map(([name, markdownDescription]) => {
    const value = defaults.get(name);
    const bounds = typeof value === 'number' && { minimum: 0 };
    const schema = { type: typeof value, default: value, ...bounds, scope: 'resource', markdownDescription };
    return [`hunch.${group}.${name}`, schema];
  });
  return Object.fromEntries(entries);
}

function command(name: string, title: string): object {
  return { command: `hunch.${name}`, title, category: 'Hunch' };
}

export default {
  languages: [
    {
      id: 'riscv',
      aliases: ['RISC-V Assembly', 'riscv'],
      extensions: ['.s', '.S', '.asm', '.riscv'],
      configuration: './syntaxes/language-configuration.json',
    },
  ],
  grammars: [
    { language: 'riscv', scopeName: 'source.riscv.hunch', path: './syntaxes/riscv.tmLanguage.json' },
  ],
  snippets: [{ language: 'riscv', path: './syntaxes/snippets.json' }],
  commands: [
    command('chooseModel', 'Choose Predictor, Pipeline or Dialect…'),
    command('annotateSource', 'Annotate C File from ELF or Assembly…'),
    command('stopAnnotating', 'Stop Annotating C File'),
    command('associateFiles', 'Treat Files with This Suffix as RISC-V'),
    command('restartServer', 'Restart Language Server'),
    { ...command('openPanel', 'Open Predictor Panel'), icon: '$(graph)' },
  ],
  menus: {
    commandPalette: [
      { command: 'hunch.chooseModel', when: 'hunch.hasProgram' },
      { command: 'hunch.annotateSource', when: IN_C },
      { command: 'hunch.stopAnnotating', when: `hunch.hasProgram && (${IN_C})` },
      {
        command: 'hunch.associateFiles',
        when: 'resourceExtname =~ /^\\.(s|asm|inc)$/i && resourceLangId != riscv',
      },
    ],
    'editor/context': [{ command: 'hunch.chooseModel', when: 'hunch.hasProgram', group: 'hunch' }],
    'editor/title': [
      {
        command: 'hunch.openPanel',
        when: 'resourceLangId == riscv || hunch.hasProgram',
        group: 'navigation',
      },
    ],
  },
  colors: HEAT_COLOURS.map(({ share, dark, light }, i) => ({
    id: `hunch.heat${i + 1}`,
    description: `Stripe and overview ruler mark of a branch that loses ${share} of the run's cycles.`,
    defaults: { dark, light, highContrast: dark, highContrastLight: light },
  })),
  semanticTokenScopes: [{ language: 'riscv', scopes: { label: ['entity.name.function.label.riscv'] } }],
  configurationDefaults: {
    '[riscv]': {
      'editor.inlayHints.maximumLength': 0,
      'editor.wordBasedSuggestions': 'off',
      // Enter ends a line of assembly far more often than it picks a register.
      'editor.acceptSuggestionOnEnter': 'off',
      'editor.quickSuggestions': { other: 'on', comments: 'off', strings: 'off' },
    },
  },
  configuration: [
    {
      title: 'Editor',
      properties: {
        ...settings('diagnostics', {
          warningPercent:
            "A branch gets a warning when it loses at least this percentage of the run's cycles, and at least `#hunch.diagnostics.warningCycles#`.",
          warningCycles: 'The fewest lost cycles that earn a warning.',
          informationCycles: 'The fewest lost cycles that earn any diagnostic.',
          warmUp: 'Also report branches that miss only while the tables warm up.',
        }),
        ...settings('editor', {
          inlayHints: 'Show the counts after each branch that ran.',
          codeLens: 'Show the totals above each function that ran.',
          heatMarks: 'Mark costly branches in the gutter and the overview ruler.',
          delay: 'Milliseconds between the last keystroke and the next run.',
        }),
      },
    },
  ],
};
