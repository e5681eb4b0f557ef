import type { Pass } from '../pass';
import { Lexer } from '../source/lexer';
import type { Edit, Line, Site } from '../source/line';

interface Substitution {
  readonly name: string;
  readonly definition: Site;
  readonly text: string;
}

const DEFINERS = new Set(['.eqv', '.equ', '.set', '.regequ']);

/** Names that stand for text, as with RARS's `.eqv count s0`. */
export class Substitutions {
  private readonly byName = new Map<string, Substitution>();

  constructor(private readonly pass: Pass) {}

  define(name: string, definition: Site, text: string): void {
    const substitution = { name, definition, text };
    this.byName.set(name, substitution);
    this.pass.occurrences?.macro(substitution, definition, 'constant');
  }

  apply(line: Line): Line {
    if (this.byName.size === 0) return line;
    const edits: Edit[] = [];
    let previous = '';
    for (const lexer = new Lexer(line); !lexer.is('end'); previous = lexer.take()) {
      const found = this.byName.get(lexer.text);
      if (!found || DEFINERS.has(previous.toLowerCase())) continue;
      this.pass.budget.characters.spend(found.text.length, lexer.site);
      this.pass.occurrences?.macro(found, lexer.site, 'constant');
      edits.push({ start: lexer.start, end: lexer.end, text: found.text, definition: found.definition });
    }
    return line.edited(edits);
  }
}
