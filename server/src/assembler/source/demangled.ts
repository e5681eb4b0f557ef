import type { Edit, Line } from './line';

/** A line that is just a C++ name and a colon, such as `std::max<int>(int, int):` or `vtable for Shape:`. */
const DEMANGLED_LABEL =
  /^(?=[^:\n\r#]{0,300}(?:[(<]|::| for ))([A-Za-z_(][^#"\n\r]{0,2000}[^\s:#"]):[ \t]*(?:#.*)?$/gm;
const QUICK_SIGN = /[)>](?: const| \[[^\]\n]{1,80}\])?:|::| for [\w ]{1,200}:/;
const MOST_NAMES = 2000;

/** Compiler Explorer shows C++ names as the source has them. In quotes, they are ordinary symbols. */
export function quoteDemangledNames(text: string, lines: Iterable<Line>): Iterable<Line> {
  if (!QUICK_SIGN.test(text)) return lines;
  const names = [...text.matchAll(DEMANGLED_LABEL)].slice(0, MOST_NAMES).map(([, name]) => name);
  if (names.length === 0) return lines;
  const choices = names.sort((a, b) => b.length - a.length).map((name) => name.replace(/\W/g, '\\$&'));
  return withQuotes(lines, new RegExp(`"(?:\\\\.|[^"\\\\])*"?|(?<![\\w.$:])(${choices.join('|')})`, 'g'));
}

function* withQuotes(lines: Iterable<Line>, pattern: RegExp): Generator<Line> {
  for (const line of lines) {
    const edits: Edit[] = [];
    for (const { 1: name, index: start } of line.text.matchAll(pattern)) {
      if (!name) continue;
      const end = start + name.length;
      edits.push({ start, end, text: `"${name}"` });
    }
    yield line.edited(edits);
  }
}
