import { dirname, resolve } from 'node:path';
import { prepare, type Job } from '../analysis/session';
import { InputError, type Problem } from '../base/problem';
import { nodeFiles } from '../host/files';
import { grantFolder } from '../host/granted-folder';
import { nodeModules } from '../host/modules';
import { TypedInput } from './console';
import type { LaunchArguments } from './protocol';
import { isUntitled, type Sources } from './sources';

/** A program that is ready to run, with its ways to the outside. */
export interface Launched {
  readonly job: Job;
  readonly input: TypedInput;
}

/** Assembles or loads what the launch arguments name. There is nothing `launched` if there are errors. */
export function launch(
  args: LaunchArguments,
  sources: Sources,
): { launched?: Launched; problems: readonly Problem[] } {
  const { program, settings, unsaved = {} } = args;
  if (typeof program !== 'string' || program === '') {
    throw new InputError(
      'the launch configuration needs "program": an assembly or ELF file; name any others in "link"',
    );
  }
  const cwd = resolve(args.cwd ?? '');
  const path = isUntitled(program) ? program : resolve(cwd, sources.path(program));
  const baseFolder = args.cwd !== undefined || isUntitled(path) ? cwd : dirname(path);
  const disk = nodeFiles({ unsaved: (name) => (Object.hasOwn(unsaved, name) ? unsaved[name] : undefined) });
  const files = { ...disk, folderOf: (name: string) => (isUntitled(name) ? cwd : disk.folderOf(name)) };
  const input = new TypedInput();
  const folder = args.folder ? grantFolder(resolve(baseFolder, args.folder)) : undefined;
  const { job, problems } = prepare({
    paths: [path],
    files,
    settings,
    overrides: { ...args },
    baseFolder,
    inputBeside: !isUntitled(path),
    read: input.read,
    folder,
    modules: nodeModules(files),
  });
  return { launched: job && { job, input }, problems };
}
