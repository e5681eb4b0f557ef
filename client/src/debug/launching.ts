import { dirname, resolve } from 'node:path';
import {
  DebugAdapterExecutable,
  Uri,
  commands,
  debug,
  window,
  workspace,
  type DebugConfiguration,
  type Disposable,
  type ExtensionContext,
  type WorkspaceFolder,
} from 'vscode';
import { DEBUG_TYPE, type LaunchArguments } from '../../../server/src/dap/protocol';
import { DEBUG_FILE } from './catalog';
import { pathOf } from './paths';

interface AdapterRequest {
  readonly command?: string;
  readonly arguments?: { arguments?: object };
}

/** Starts sessions: from F5 with or without a launch.json, and from the editor's run button. */
export function registerLaunching(context: ExtensionContext): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: (_, configuration) => withProgram(configuration),
      resolveDebugConfigurationWithSubstitutedVariables: withDefaults,
    }),
    // A process of its own, on the Node that runs VS Code, so that a long run never holds up the editor.
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor: () =>
        new DebugAdapterExecutable(process.execPath, [context.asAbsolutePath('dist/dap.js')], {
          env: { ELECTRON_RUN_AS_NODE: '1' },
        }),
    }),
    // VS Code restarts with the configuration that it resolved at first, so the editor's state is added on the way.
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: () => ({
        onWillReceiveMessage({ command, arguments: args }: AdapterRequest) {
          const launch = command === 'launch' ? args : command === 'restart' ? args?.arguments : undefined;
          if (launch) Object.assign(launch, editorState(launch));
        },
      }),
    }),
    commands.registerCommand(DEBUG_FILE.command, (uri = assemblyInView()) =>
      uri instanceof Uri
        ? debug.startDebugging(workspace.getWorkspaceFolder(uri), configurationFor(uri))
        : false,
    ),
  ];
}

function configurationFor(uri: Uri): DebugConfiguration {
  return { type: DEBUG_TYPE, request: 'launch', name: 'Hunch', program: pathOf(uri) };
}

/** With no launch.json the configuration is empty, and means the open file. */
function withProgram(configuration: DebugConfiguration): DebugConfiguration | undefined {
  if (configuration.program) return configuration;
  const uri = assemblyInView();
  return uri && { ...configurationFor(uri), ...configuration };
}

/** Tells the user if there is none. */
function assemblyInView(): Uri | undefined {
  const editors = [window.activeTextEditor, ...window.visibleTextEditors];
  const document = editors.find((editor) => editor?.document.languageId === 'riscv')?.document;
  if (!document)
    void window.showErrorMessage('Open a RISC-V assembly file to debug, or name a "program" in launch.json.');
  return document?.uri;
}

function withDefaults(
  folder: WorkspaceFolder | undefined,
  configuration: DebugConfiguration,
): DebugConfiguration {
  const { program } = configuration as LaunchArguments;
  const isUntitled = program?.startsWith('untitled:');
  const cwd = folder?.uri.fsPath ?? (program && !isUntitled ? dirname(program) : undefined);
  return { stopOnEntry: 'auto', cwd, ...configuration };
}

function editorState({
  program = '',
  cwd = '',
}: LaunchArguments): Pick<LaunchArguments, 'settings' | 'unsaved'> {
  const unsaved = workspace.textDocuments.filter(({ isDirty, isUntitled }) => isDirty || isUntitled);
  return {
    settings: {
      ...workspace.getConfiguration(undefined, Uri.file(resolve(cwd, program))).get<object>('hunch'),
    },
    unsaved: Object.fromEntries(unsaved.map((document) => [pathOf(document.uri), document.getText()])),
  };
}
