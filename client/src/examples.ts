import { commands, Uri, window, workspace, type ExtensionContext } from 'vscode';

/** "Open an Example" makes an untitled copy, so that trying things changes nothing in the extension. */
export function activateExamples({ extensionUri, subscriptions }: ExtensionContext): void {
  const open = async (name?: unknown): Promise<void> => {
    const examples = await readExamples(Uri.joinPath(extensionUri, 'examples'));
    const chosen =
      examples.find(({ label }) => label === name) ??
      (await window.showQuickPick(examples, { placeHolder: 'Choose an example', matchOnDetail: true }));
    if (!chosen) return;
    await window.showTextDocument(
      await workspace.openTextDocument({ language: 'riscv', content: chosen.content }),
    );
  };
  subscriptions.push(commands.registerCommand('hunch.openExample', open));
}

async function readExamples(folder: Uri): Promise<{ label: string; detail: string; content: string }[]> {
  const names = (await workspace.fs.readDirectory(folder)).map(([name]) => name);
  return Promise.all(
    names
      .filter((name) => name.endsWith('.s'))
      .map(async (label) => {
        const content = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(folder, label)));
        const [firstSentence] = content.replace(/^# ?/gm, '').replaceAll('\n', ' ').split('. ');
        return { label, detail: firstSentence, content };
      }),
  );
}
