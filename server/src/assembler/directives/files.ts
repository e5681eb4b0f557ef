import { Abort, Mistake, quoted } from '../mistake';
import type { Lexer } from '../source/lexer';
import { type Site, textOf } from '../source/line';
import { openSource } from '../source/open';
import { statementsOf } from '../source/scrubber';
import { takeString, takeText } from '../source/strings';
import type { Unit } from '../unit';
import { openData } from './data';
import { directives, GNU, NOT_RIPES } from './directive';

// prettier-ignore
export const FILE_DIRECTIVES = directives({ clues: GNU }, [
  ['.include', '"file"', 'Assembles another file as if its text stood here', include, NOT_RIPES],
  ['.import', 'file', 'Links another file, whose global symbols this one may use', link, ['venus']],
  ['.incbin', '"file" [, skip [, count]]', "Adds a file's bytes as data", includeBytes],
  ['.error', '["message"]', 'Fails the assembly with a message', fail],
  ['.err', '', 'Fails the assembly', fail],
  ['.abort', '', 'Fails the assembly and reads no further', abort],
  ['.warning .print', '"message"', 'Shows a message', warn],
  ['.end', '', 'Ends the file; what follows is not read', end, NOT_RIPES],
]);

function include(unit: Unit, lexer: Lexer): void {
  const { site } = lexer;
  const { budget, includes } = unit.pass;
  const name = takeString(lexer);
  const source = includes.source(name, site, unit.path);
  budget.spendFile(source, site);
  unit.input.push(statementsOf(unit.pass, openSource(unit, source).lines), `the file ${quoted(name)}`, site);
}

function link(unit: Unit, lexer: Lexer): void {
  const { sources, includes } = unit.pass;
  const site = lexer.rest();
  const source = includes.source(textOf(site).replace(/^"(.*)"$/, '$1'), site, unit.path);
  const isKnown = sources.some(({ path, text }) => path === source.path || text === source.text);
  if (!isKnown) sources.push(source);
}

function includeBytes(unit: Unit, lexer: Lexer): void {
  const { site } = lexer;
  const { bytes } = unit.pass.includes.find(takeString(lexer), site, unit.path);
  const skip = lexer.accept(',') ? unit.takeNumber(lexer, 'the bytes to skip', 0, bytes.length) : 0;
  const left = bytes.length - skip;
  const size = lexer.accept(',') ? unit.takeNumber(lexer, 'the count', 0, left) : left;
  openData(unit, site).appendTail({
    site,
    size,
    write: (place) => place.set(bytes.subarray(skip, skip + size)),
  });
}

function fail(_unit: Unit, lexer: Lexer, site: Site): void {
  throw new Mistake(takeMessage(lexer, site), lexer.since(site.start));
}

function abort(_unit: Unit, _lexer: Lexer, site: Site): void {
  throw new Abort('.abort was reached', site);
}

function warn(unit: Unit, lexer: Lexer, site: Site): void {
  unit.pass.reporter.warn(takeMessage(lexer, site), lexer.since(site.start));
}

function takeMessage(lexer: Lexer, directive: Site): string {
  return lexer.is('end') ? `${textOf(directive)} was reached` : takeText(lexer);
}

/** With a name after it, it is MIPS's end of a function, which QtRvSim ignores. */
function end(unit: Unit, lexer: Lexer): void {
  if (textOf(lexer.rest()) !== '') return;
  unit.input.clear();
  unit.conditions.unwindTo(0);
}
