import {
  DEBUG_FILE,
  GO_TO_COMMANDS,
  NOTE_COLORS,
  STEP_COMMANDS,
  type DebugCommand,
} from '../../client/src/debug/catalog';
import { DEBUG_TYPE } from '../../server/src/dap/protocol';
import { optionProperties } from './options';

const MOVES: readonly DebugCommand[] = [...STEP_COMMANDS, ...Object.values(GO_TO_COMMANDS)];
const DEBUGGING = `debugType == ${DEBUG_TYPE} && inDebugMode`;
const STOPPED = `${DEBUGGING} && debugState == stopped`;
const IN_ASSEMBLY = 'resourceLangId == riscv';
const IN_PANEL = 'activeWebviewPanelId == hunch.panel';
const LAUNCH = { type: DEBUG_TYPE, request: 'launch', name: 'Debug with Hunch', program: '${file}' };

function declared({ command, title, icon }: DebugCommand): object {
  const file = (theme: string): string => `./client/media/debug/${icon}-${theme}.svg`;
  const pictured = icon && { icon: { light: file('light'), dark: file('dark') } };
  return { command, title, category: 'Hunch', enablement: STOPPED, ...pictured };
}

function color(id: string, description: string, dark: string, light: string): object {
  return { id, description, defaults: { dark, light, highContrast: dark, highContrastLight: light } };
}

export default {
  breakpoints: [{ language: 'riscv' }, { language: 'c' }, { language: 'cpp' }],
  debuggers: [
    {
      type: DEBUG_TYPE,
      label: 'Hunch',
      languages: ['riscv'],
      configurationAttributes: {
        launch: {
          required: ['program'],
          properties: {
            program: { type: 'string', description: 'An assembly or ELF file.', default: '${file}' },
            stopOnEntry: {
              enum: [true, false, 'auto'],
              description:
                'Stop before the first instruction. With "auto", on the first line, unless a breakpoint is set.',
              default: 'auto',
            },
            cwd: {
              type: 'string',
              description: 'What relative paths start from.',
              default: '${workspaceFolder}',
            },
            folder: { type: 'string', description: 'A folder whose files the program may read and write.' },
            ...optionProperties(),
          },
        },
      },
      initialConfigurations: [LAUNCH],
      configurationSnippets: [
        {
          label: 'Hunch: Debug a RISC-V program',
          description: 'Step a program, its predictors and its pipeline, forwards and backwards.',
          body: { ...LAUNCH, program: '^"\\${workspaceFolder}/${1:main.s}"', predictor: '${2:gshare}' },
        },
      ],
    },
  ],
  commands: [...MOVES.map(declared), { ...DEBUG_FILE, category: 'Hunch', icon: '$(debug-alt)' }],
  menus: {
    'debug/toolBar': MOVES.filter(({ icon }) => icon).map(({ command }, i) => ({
      command,
      when: DEBUGGING,
      // VS Code's own Reverse is at 55, and Restart at 60.
      group: `navigation@56.${i}`,
    })),
    'editor/context': [{ command: GO_TO_COMMANDS.execution.command, when: STOPPED, group: 'debug' }],
    'editor/title/run': [{ command: DEBUG_FILE.command, when: IN_ASSEMBLY }],
    commandPalette: [{ command: DEBUG_FILE.command, when: IN_ASSEMBLY }],
  },
  keybindings: [
    ...MOVES.flatMap(({ command, key }) =>
      key ? [{ command, key, mac: key.replace('ctrl', 'cmd'), when: STOPPED }] : [],
    ),
    // The panel has no language by which VS Code could choose a debugger.
    {
      command: DEBUG_FILE.command,
      key: 'f5',
      when: `${IN_PANEL} && !inDebugMode && !debugConfigurationType`,
    },
  ],
  colors: [
    color(NOTE_COLORS.right, 'The note on a branch that is predicted right.', '#89d185', '#1a7f37'),
    color(NOTE_COLORS.wrong, 'The note on a branch that is mispredicted.', '#ff9a85', '#b5200d'),
    color(NOTE_COLORS.change, 'The note on what a branch changed in the tables.', '#75beff', '#0451a5'),
  ],
  configurationDefaults: {
    // An untitled file can be debugged as it is, so F5 need not ask where to save it.
    '[riscv]': { 'debug.saveBeforeStart': 'nonUntitledEditorsInActiveGroup' },
  },
};
