import { Command, Option } from 'commander';
import { createRequire } from 'node:module';
import { version } from '../../../package.json';
import { printableLines } from '../base/text';
import { addOptionFlags } from './flags';

const PROGRAM_FILES = 'Assembly files to link, or one ELF executable.';

/** The commands and their flags. Each command imports its code as it runs. */
export function createProgram(setStatus: (status: number) => void): Command {
  const hunch = new Command('hunch')
    .description('Runs RISC-V programs through branch predictors and pipelines, and explains each miss.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for usage)')
    .configureOutput({ outputError: (text, write) => write(`hunch: ${printableLines(text)}`) });

  const action =
    <F>(load: () => Promise<(paths: string[], flags: F) => number | Promise<number>>) =>
    async (paths: string[], flags: F): Promise<void> =>
      setStatus(await (await load())(paths, flags));

  addOptionFlags(hunch.command('run'), ['program'])
    .description("Execute a program. Its stdin, stdout and exit status are the command's.")
    .argument('<file...>', PROGRAM_FILES)
    .action(action(async () => (await import('./commands/run')).run));

  addOptionFlags(hunch.command('analyze'), ['program', 'model', 'region'])
    .description('Show each misprediction on its source line, with its cost and cause.')
    .argument('<file...>', 'Assembly files to link, one ELF executable, or one branch trace (- for stdin).')
    .option('--json', 'Print the report as JSON.')
    .option('--all', 'List every line and branch, however many there are.')
    .action(action(async () => (await import('./commands/analyze')).analyzeCommand));

  addOptionFlags(
    hunch.command('compare'),
    ['program', 'model', 'region'],
    ['predictor', 'btb', 'ras', 'pipeline'],
  )
    .description('Run many models over one execution. Repeat a SPEC flag, or sweep a range with key=2..16.')
    .argument('<file...>', 'Programs and branch traces. Assembly files are linked if they need each other.')
    .addOption(new Option('--json', 'Print the results as JSON.').conflicts('csv'))
    .option('--csv', 'Print the results as CSV.')
    .option('--shard <i/n>', 'Do only the I-th of N equal parts of the work, counting from 1.')
    .option('-j, --jobs <n>', 'The most worker threads to use. Default: one for each core.')
    .action(action(async () => (await import('./commands/compare')).compareCommand));

  addOptionFlags(hunch.command('assemble'), ['program'])
    .description('Write an ELF executable.')
    .argument('<file...>', 'Assembly files to link.')
    .requiredOption('-o, --output <file>', 'The file to write.')
    .action(action(async () => (await import('./commands/assemble')).assembleCommand));

  addOptionFlags(hunch.command('trace'), ['program', 'model', 'region'])
    .description("Write a run's branches, its commits, or a pipeline log for the Konata viewer.")
    .argument('<file...>', PROGRAM_FILES)
    .addOption(
      new Option('--format <name>', 'What to write.')
        .choices(['branches', 'commits', 'kanata'])
        .makeOptionMandatory(),
    )
    .option('-o, --output <file>', 'The file to write. Default: stdout.')
    .action(action(async () => (await import('./commands/trace')).traceCommand));

  hunch
    .command('models')
    .description('List the presets, predictors, BTBs, return stacks and pipelines, with their options.')
    .action(async () => (await import('./commands/models')).listModels());

  // The servers are bundles of their own, which the extension starts too.
  const serve = (bundle: string) => (): void => void createRequire(__filename)(bundle);
  hunch
    .command('lsp')
    .description('Serve the Language Server Protocol.')
    .option('--stdio', 'Talk over stdin and stdout.')
    .allowUnknownOption()
    .allowExcessArguments()
    .action(serve('./lsp.js'));
  hunch
    .command('dap')
    .description('Serve the Debug Adapter Protocol on stdin and stdout.')
    .action(serve('./dap.js'));
  return hunch;
}
