import { LIMITS } from '../limits';
import { Abort, Mistake } from '../mistake';
import { Lexer } from './lexer';
import type { Line, Site } from './line';

interface Frame {
  readonly statements: Iterator<Line>;
  /** Present for a macro: called if `.exitm` leaves it early. */
  readonly onExit?: () => void;
}

/** The directives that open and close a body, such as `.rept` and `.endr`. */
interface Brackets {
  readonly openers: readonly string[];
  readonly closers: readonly string[];
}

/** The statements still to be assembled: a stack of files, macros and repeats. */
export class Input {
  private readonly frames: Frame[] = [];

  /** `what` names the macro or file, in case it turns out to use itself. */
  push(statements: Iterator<Line>, what: string, site?: Site, onExit?: () => void): void {
    if (this.frames.length > LIMITS.nesting) throw tooDeep(what, site);
    this.frames.push({ statements, onExit });
  }

  next(): Line | undefined {
    const { frames } = this;
    while (frames.length > 0) {
      const { done, value } = frames[frames.length - 1].statements.next();
      if (!done) return value;
      frames.pop();
    }
    return undefined;
  }

  /** Drops the rest of the innermost macro. False if there is none. */
  exitMacro(): boolean {
    const index = this.frames.findLastIndex((frame) => frame.onExit);
    if (index >= 0) this.frames.splice(index)[0].onExit?.();
    return index >= 0;
  }

  clear(): void {
    this.frames.length = 0;
  }

  /** Takes the statements up to the closer that matches the directive at `site`. */
  takeBody({ openers, closers }: Brackets, site: Site): { body: Line[]; closer: string } {
    const { statements } = this.frames.at(-1)!;
    const body: Line[] = [];
    let depth = 0;
    for (let next = statements.next(); !next.done; next = statements.next()) {
      const line = next.value;
      const lexer = new Lexer(line);
      if (lexer.is('end')) continue;
      skipLabels(lexer);
      const word = lexer.text.toLowerCase();
      if (openers.includes(word)) depth++;
      if (closers.includes(word) && depth-- === 0) {
        if (lexer.previousEnd > line.start) body.push(line.showing(line.text.slice(0, lexer.start)));
        return { body, closer: word };
      }
      body.push(line);
    }
    throw new Mistake(`this has no matching ${closers.join(' or ')}`, site);
  }
}

export function tooDeep(what: string, site: Site | undefined): Abort {
  return new Abort(`${what} is nested more than ${LIMITS.nesting} deep; is it recursive?`, site);
}

/** Whether a label's name and its colon come next. */
export function atLabel(lexer: Lexer): boolean {
  return !lexer.is('mark') && lexer.peek() === ':';
}

/** Returns the names that it passed. */
export function skipLabels(lexer: Lexer): string[] {
  const names: string[] = [];
  while (atLabel(lexer)) {
    names.push(lexer.take());
    lexer.take();
  }
  return names;
}
