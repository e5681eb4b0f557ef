/** Users' text must not steer the terminal, so control characters become their visible symbols. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, (char) =>
    char < ' ' ? String.fromCharCode(0x2400 + char.charCodeAt(0)) : '\ufffd',
  );
}
