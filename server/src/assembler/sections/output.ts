import type { Span } from '../../base/problem';
import type { Pass } from '../pass';
import type { Site } from '../source/line';
import type { AsmSymbol } from '../symbols/symbol';
import { CODE, sectionKind } from './kinds';
import { align } from './padding';
import { type Fragment, Section, type SectionKind } from './section';

/** In records, of which a section takes the memory of several. */
const SECTION_COST = 10;

/** A section, and the subsection of it that is being filled. */
type Place = readonly [Section, number];

/** Where one file's bytes go. */
export class Output {
  readonly sections: Section[] = [];
  section: Section;
  /** For `.previous`. */
  previous?: Place;
  /** For `.popsection`. */
  readonly stack: (readonly [current: Place, previous?: Place])[] = [];
  /** From the latest `.loc`. */
  sourceLine?: Span;
  /** RARS turns this off with `.align 0`. */
  alignsData = true;
  private readonly byName = new Map<string, Section>();
  /** Labels with nothing after them yet. They go along when what follows is aligned or sent elsewhere. */
  private waiting: AsmSymbol[] = [];
  private readonly dots: AsmSymbol[] = [];
  /** Where the current statement's bytes start. */
  private opened?: Fragment;
  private openedAt = 0;

  constructor(private readonly pass: Pass) {
    const mixed = pass.syntax.placement === 'source order';
    this.section = this.named('.text', { ...CODE, writable: mixed });
    // GNU as makes these before any other, which decides their place in the executable.
    this.named('.data');
    this.named('.bss');
  }

  get current(): Place {
    return [this.section, this.section.subsection];
  }

  /** `kind` counts only if the section is new. */
  named(name: string, kind?: SectionKind): Section {
    return this.byName.get(name) ?? this.create(name, kind ?? sectionKind(name));
  }

  /** From now on `name` means the new section. */
  create(name: string, kind: SectionKind, fixedAddress?: number, site?: Site): Section {
    this.pass.budget.records.spend(SECTION_COST, site);
    const section = new Section(name, kind, this.pass.budget.records, fixedAddress, site);
    this.byName.set(name, section);
    this.sections.push(section);
    return section;
  }

  enter(section: Section, subsection = 0): void {
    this.previous = this.current;
    this.section = section;
    section.switchSubsection(subsection);
    this.waiting = [];
  }

  /** Fills another section for a moment. */
  within(section: Section, subsection: number, action: (section: Section) => void): void {
    const { current, previous, waiting } = this;
    const resumed = section.subsection;
    this.enter(section, subsection);
    try {
      action(section);
    } finally {
      section.switchSubsection(resumed);
      this.enter(...current);
      Object.assign(this, { previous, waiting });
    }
  }

  place(label: AsmSymbol): void {
    label.position = this.section.here;
    this.waiting.push(label);
  }

  /** Unlike a label, `.` goes along only with the start of its own statement. */
  placeDot(dot: AsmSymbol): void {
    dot.position = this.section.here;
    if (!this.opened) this.dots.push(dot);
  }

  /** Call before adding an instruction. */
  openCode(site: Site): Section {
    const { placement, gnuQuirks } = this.pass.syntax;
    if (!this.section.kind.executable) {
      if (placement === 'by kind') this.section = this.named('.text');
      else this.allowCode(site);
    }
    if (!gnuQuirks && !this.opened && this.section.distanceTo(2) !== 0) {
      align(this.section, { boundary: 4, pattern: Uint8Array.of(0) }, site);
    }
    return this.open(true);
  }

  /** Call before adding data that is best at a multiple of `boundary`. */
  openData(site: Site, boundary = 1): Section {
    const { placement, autoAlign } = this.pass.syntax;
    if (placement === 'by kind' && this.section.kind.executable) this.section = this.named('.data');
    if (autoAlign === 'each label') boundary = this.waiting.length > 0 ? 8 : 1;
    if (autoAlign !== 'never' && this.alignsData && boundary > 1) {
      if (autoAlign === 'data only') this.waiting = [];
      align(this.section, { boundary, pattern: Uint8Array.of(0) }, site);
    }
    return this.open(true);
  }

  get isLabelled(): boolean {
    return this.waiting.length > 0;
  }

  /** Notes that the statement made the code that has been added since it opened a section. */
  closeStatement(statement: Site): void {
    const { opened, openedAt, section, sourceLine } = this;
    this.opened = undefined;
    if (this.dots.length > 0) this.dots.length = 0;
    if (opened?.section.kind.executable)
      this.pass.origins.add(statement, opened, openedAt, section.fragment, sourceLine);
  }

  /** Call before adding padding, whose labels stay where they are. Those of code and data are brought along. */
  open(bringLabels = false): Section {
    const { section, waiting, dots } = this;
    if (!this.opened) {
      this.opened = section.fragment;
      this.openedAt = section.fragment.length;
      for (const dot of dots) dot.position = section.here;
    }
    if (waiting.length > 0) {
      if (bringLabels) for (const label of waiting) label.position = section.here;
      this.waiting = [];
    }
    return section;
  }

  private allowCode(site: Site): void {
    const { name, kind } = this.section;
    if (name === '.data' || name === '.bss') {
      this.pass.reporter.warn(`this instruction is in ${name}; put .text before it`, site);
    }
    this.section.kind = { ...kind, executable: true };
  }
}
