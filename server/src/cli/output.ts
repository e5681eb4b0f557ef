import { isInput } from '../host/inputs';
import { OutputFile } from '../host/output-file';
import { UsageError } from './flags';
import { withCleanUp } from './interrupt';
import { Writer } from './stdio';

/** Every file that a command writes goes through here. It is whole or absent, and never replaces an input. */
export async function writeOutput<T>(
  path: string,
  fill: (writer: Writer) => T | Promise<T>,
  mode?: number,
): Promise<T> {
  const file = new OutputFile(path, mode);
  const writer = new Writer((bytes) => file.write(bytes));
  return withCleanUp(
    () => file.discard(),
    async () => {
      const result = await fill(writer);
      writer.flush();
      // The program and its predictor may have read more by now.
      refuseInput(path);
      file.commit();
      return result;
    },
  );
}

export function refuseInput(path: string): void {
  if (isInput(path)) throw new UsageError(`the output would overwrite the input ${path}`);
}
