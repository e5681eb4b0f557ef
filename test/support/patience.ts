/** How long a test waits for anything. It only catches a hang: on a busy machine all may take many times as long. */
export const PATIENCE_MS = 120_000;
