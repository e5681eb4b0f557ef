// Names, comments and messages may hold anything that a user typed, so all of it goes through here.

/** Text that Markdown will show as it is: no emphasis, link, image, HTML or icon. */
export function plain(text: string): string {
  return text.replace(/[\\`*_[\]<>&~|$@#!]|:(?=\/\/)|(?<=www)\./gi, '\\$&').replace(/[\r\n]+/g, ' ');
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  const gap = text.includes('`') ? ' ' : '';
  return `${fence}${gap}${text.replace(/[\r\n]+/g, ' ')}${gap}${fence}`;
}

export function codeBlock(lines: readonly string[], language: 'riscv' | 'text' = 'riscv'): string {
  const text = lines.join('\n');
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

type Part = string | false | null | undefined;

export function paragraphs(...parts: readonly Part[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Lines of one paragraph. */
export function lines(...parts: readonly Part[]): string {
  return parts.filter(Boolean).join('  \n');
}

/** Undoes the functions above, for a client that shows no Markdown. */
export function withoutMarkup(markdown: string): string {
  return markdown.replace(
    /(`{3,})\w+\n([^]*?)\n\1|(`+) ?(.+?) ?\3(?!`)|\\([^\w\s])|\*+/g,
    (_, _fence, block?: string, _ticks?: string, span?: string, escaped?: string) =>
      block ?? span ?? escaped ?? '',
  );
}

function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}
