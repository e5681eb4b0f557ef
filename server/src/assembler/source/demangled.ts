import type { Edit, Line } from './line';
import { STRING_PATTERN } from './strings';

/** A line that is just a C++ name and a colon, such as `std::max<int>(int, int):` or `vtable for Shape:`. */
const DEMANGLED_LABEL =
  /^(?=[A-Za-z_(])(?=[^:\n\r#]{0,300}(?:[(<]|::| for ))(.[^#"\n\r]{0,2000}[^\s:#"]):[ \t]*(?:#.*)?$/gm;
/** A name that a directive defines. It ends at the first comma outside brackets. */
const DEMANGLED_OPERAND =
  /^[ \t]*\.(?:set|comm)[ \t]+(?=[^,\n\r]{0,300}::)([^#"\n\r]{1,2000}?),(?![^(<\n\r]{0,2000}[)>])/gm;
const QUICK_SIGN = /[)>](?: const| \[[^\]\n]{1,80}\])?:|::| for [\w ]{1,200}:|operator (?:new|delete)/;
const MOST_NAMES = 2000;

/** The run-time library's names, which no label in the listing defines. */
const MANGLED: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ int: 'j', long: 'm' }).flatMap(([type, code]) => [
    [`operator new(unsigned ${type})`, `_Znw${code}`] as const,
    [`operator new[](unsigned ${type})`, `_Zna${code}`] as const,
    [`operator delete(void*, unsigned ${type})`, `_ZdlPv${code}`] as const,
    [`operator delete[](void*, unsigned ${type})`, `_ZdaPv${code}`] as const,
  ]),
  ['operator delete(void*)', '_ZdlPv'],
  ['operator delete[](void*)', '_ZdaPv'],
  ...['__class_type_info', '__si_class_type_info', '__vmi_class_type_info'].map(
    (name) => [`vtable for __cxxabiv1::${name}`, `_ZTVN10__cxxabiv1${name.length}${name}E`] as const,
  ),
]);

/** Compiler Explorer shows C++ names as the source has them. In quotes, they are ordinary symbols. */
export function quoteDemangledNames(text: string, lines: Iterable<Line>): Iterable<Line> {
  if (!QUICK_SIGN.test(text)) return lines;
  const defined = [...text.matchAll(DEMANGLED_LABEL), ...text.matchAll(DEMANGLED_OPERAND)].map(
    ([, name]) => name,
  );
  const names = [
    ...defined.slice(0, MOST_NAMES),
    ...[...MANGLED.keys()].filter((name) => text.includes(name)),
  ];
  if (names.length === 0) return lines;
  const choices = names.sort((a, b) => b.length - a.length).map((name) => name.replace(/\W/g, '\\$&'));
  return withQuotes(lines, new RegExp(`${STRING_PATTERN}|(?<![\\w.$:])(${choices.join('|')})`, 'g'));
}

function* withQuotes(lines: Iterable<Line>, pattern: RegExp): Generator<Line> {
  for (const line of lines) {
    const edits: Edit[] = [];
    for (const { 1: name, index: start } of line.text.matchAll(pattern)) {
      if (name) edits.push({ start, end: start + name.length, text: `"${MANGLED.get(name) ?? name}"` });
    }
    yield line.edited(edits);
  }
}
