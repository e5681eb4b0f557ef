import type { Event, Uri } from 'vscode';
import type { OptionChanges, Status } from '../../../server/src/lsp/protocol';

/** What the language server knows, for the rest of the extension. */
export interface EditorLink {
  /** `Status.uri` is the document's `uri.toString()`. */
  readonly onDidChangeStatus: Event<Status>;
  /** Undefined for a file that has no results and will get none. */
  status(uri: Uri): Status | undefined;
  /** Asks the Inspector about the file's latest finished run. Undefined if there is none. */
  inspect<Answer>(uri: Uri, query: unknown): Promise<Answer | undefined>;
  /** Writes keys into the file's `# hunch:` comment, as one edit that can be undone. */
  setOptions(uri: Uri, changes: OptionChanges): Promise<void>;
}
