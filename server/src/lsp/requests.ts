import type { TextDocumentIdentifier } from 'vscode-languageserver';
import type { Query } from '../analysis/debugging';
import { findKey } from '../analysis/session';
import type { Client } from './client';
import { codeActions, isAboutMisses } from './features/code-actions';
import { codeLenses } from './features/code-lens';
import { completion } from './features/completion/completion';
import { choicesFor } from '../analysis/language';
import { foldingRanges } from './features/folding';
import { hover } from './features/hover/hover';
import { inlayHints, withBranchHover } from './features/inlay-hints';
import { includeLinks } from './features/links';
import { definition, highlights, references } from './features/navigation';
import { setOptions } from './features/option-edit';
import { documentSymbols, flatSymbols, workspaceSymbols } from './features/outline';
import { prepareRename, rename } from './features/rename';
import { semanticTokens } from './features/semantic-tokens';
import { signatureHelp } from './features/signature-help';
import { pathOf } from './open-files';
import { METHODS, type InspectParams, type SetOptionsParams } from './protocol';
import type { View } from './view';
import { WAIT, type Wait } from './waiting';
import type { Workspace } from './workspace';

/** Each handler only waits for what its feature needs, and delegates. */
export function answerRequests(client: Client, workspace: Workspace): void {
  const { connection } = client;
  const viewOf = (uri: string): View | undefined => workspace.view(pathOf(uri));
  const ready = async (uri: string, wait: Wait): Promise<View | undefined> => {
    const program = viewOf(uri)?.program;
    for (const { isOver, limitMs } of [WAIT.worker, wait])
      await program?.until(() => isOver(program), limitMs);
    const view = viewOf(uri);
    return view?.index.isForeign ? undefined : view;
  };
  const after =
    <P extends { textDocument: TextDocumentIdentifier }, R>(
      wait: Wait,
      feature: (view: View, params: P) => R,
    ) =>
    async (params: P): Promise<R | null> => {
      const view = await ready(params.textDocument.uri, wait);
      return (view && feature(view, params)) ?? null;
    };
  const offered = client.capabilities.textDocument;
  const isNested = offered?.documentSymbol?.hierarchicalDocumentSymbolSupport === true;
  const takesOffsets =
    offered?.signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport === true;

  connection.onHover(after(WAIT.shortRun, (view, { position }) => hover(view, position, client)));
  connection.languages.inlayHint.on(after(WAIT.shortRun, (view, { range }) => inlayHints(view, range)));
  connection.languages.inlayHint.resolve((hint) => {
    const view = typeof hint.data === 'string' ? viewOf(hint.data) : undefined;
    return view ? withBranchHover(view, hint, client) : hint;
  });
  connection.onCodeLens(after(WAIT.shortRun, (view) => codeLenses(view, client.isExtension)));
  connection.onCodeAction(async ({ textDocument: { uri }, range }) => {
    let view = await ready(uri, WAIT.shortRun);
    if (view && isAboutMisses(view, range)) view = await ready(uri, WAIT.fixes);
    return view ? codeActions(view, range, client.isExtension) : [];
  });
  connection.onCompletion(after(WAIT.anyIndex, (view, { position }) => completion(view, position)));
  connection.onSignatureHelp(
    after(WAIT.anyIndex, (view, { position }) => signatureHelp(view, position, takesOffsets)),
  );
  connection.onDefinition(after(WAIT.index, (view, { position }) => definition(view, position)));
  connection.onReferences(after(WAIT.index, references));
  connection.onDocumentHighlight(after(WAIT.index, (view, { position }) => highlights(view, position)));
  connection.onDocumentLinks(after(WAIT.index, includeLinks));
  connection.onPrepareRename(after(WAIT.index, (view, { position }) => prepareRename(view, position)));
  connection.onRenameRequest(
    after(WAIT.index, (view, params) => rename(view, params, workspace.openViews())),
  );
  connection.onDocumentSymbol(
    after(WAIT.index, (view) => (isNested ? documentSymbols(view) : flatSymbols(view))),
  );
  connection.onWorkspaceSymbol(({ query }) => workspaceSymbols(workspace.openViews(), query));
  connection.onFoldingRanges(after(WAIT.index, foldingRanges));
  connection.languages.semanticTokens.on(async ({ textDocument: { uri } }) => {
    const view = await ready(uri, WAIT.index);
    return view ? semanticTokens(view) : { data: [] };
  });

  connection.onRequest(METHODS.inspect, async ({ uri, query }: InspectParams<Query>) => {
    const view = viewOf(uri)?.program.run ? viewOf(uri) : await ready(uri, WAIT.shortRun);
    return view?.program.inspect(query) ?? null;
  });
  connection.onRequest(METHODS.setOptions, ({ uri, changes }: SetOptionsParams) => {
    const view = viewOf(uri);
    return (view && setOptions(view, changes)) ?? null;
  });
  connection.onRequest(METHODS.choices, ({ key }: { key: string }) => {
    const known = findKey(key);
    return known ? choicesFor(known) : [];
  });
}
