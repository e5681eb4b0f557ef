import { QuickPickItemKind, Uri, commands, window, type QuickPickItem } from 'vscode';
import { KEYS } from '../../../server/src/analysis/session';
import type { Choice } from '../../../server/src/analysis/language';
import { METHODS, type Status } from '../../../server/src/lsp/protocol';
import type { Server } from './server';
import { statusInView } from './status-item';

const TITLES = {
  predictor: 'Predictor',
  preset: 'Preset',
  pipeline: 'Pipeline',
  btb: 'Branch target buffer',
  ras: 'Return address stack',
  update: 'When tables learn',
  history: 'Global history',
  dialect: 'Dialect',
};

type Key = keyof typeof TITLES;

/** A preset sets all of these, so choosing one takes them out of the comment. */
const SET_BY_PRESET = { predictor: null, pipeline: null, btb: null, ras: null, update: null, history: null };

/** Asks which option to change and to what, and writes that into the file's `# hunch:` comment. */
export async function chooseModel(server: Server): Promise<void> {
  const status = statusInView(server);
  if (!status) return void window.showInformationMessage('Open a RISC-V assembly file first.');
  const picked = await window.showQuickPick(optionItems(status), {
    title: 'Hunch',
    placeHolder: 'What to change',
  });
  if (!picked) return;
  const { key } = picked;
  if (!key) return void commands.executeCommand('hunch.openPanel');
  const choices = await server.client.sendRequest<Choice[]>(METHODS.choices, { key });
  const value = await pickValue(key, choices, valueOf(status, key));
  if (value === undefined) return;
  await server.setOptions(Uri.parse(status.uri), { ...(key === 'preset' && SET_BY_PRESET), [key]: value });
}

function optionItems(status: Status): (QuickPickItem & { key?: Key })[] {
  const { program } = status;
  const keys = Object.keys(TITLES) as Key[];
  return [
    ...keys.map((key) => ({
      key,
      label: TITLES[key],
      description: valueOf(status, key),
      detail: key === 'dialect' && program ? `Because ${program.dialectReason}` : undefined,
    })),
    { label: '', kind: QuickPickItemKind.Separator },
    { label: '$(open-preview) Open the predictor panel' },
  ];
}

function valueOf({ totals, program }: Status, key: Key): string | undefined {
  return key === 'dialect' ? program?.dialect : (totals?.model?.[key] ?? undefined);
}

/** One of the choices, or for a SPEC whatever is typed with options in parentheses. */
function pickValue(key: Key, choices: readonly Choice[], current = ''): Promise<string | undefined> {
  const isSpec = KEYS[key].type === 'spec';
  const items = choices.map(({ value, description }) => ({
    label: value,
    description: current.split('(')[0] === value ? `$(check) ${description ?? ''}` : description,
  }));
  const pick = window.createQuickPick();
  pick.title = TITLES[key];
  pick.placeholder = isSpec ? 'Choose one, or type it with options: name(key=value)' : KEYS[key].description;
  pick.items = items;
  pick.activeItems = items.filter(({ label }) => label === current.split('(')[0]);
  pick.onDidChangeValue((typed) => {
    pick.items =
      isSpec && typed.includes('(') ? [{ label: typed, description: 'as typed', alwaysShow: true }] : items;
  });
  pick.show();
  return new Promise((resolve) => {
    pick.onDidAccept(() => {
      resolve(pick.selectedItems.at(0)?.label);
      pick.hide();
    });
    pick.onDidHide(() => {
      resolve(undefined);
      pick.dispose();
    });
  });
}
