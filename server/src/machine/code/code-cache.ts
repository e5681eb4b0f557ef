import { decode, instructionLength } from '../../isa/decode';
import { describeDecoded } from '../describe';
import { accessFault, pageFault, undecodable } from '../faults';
import type { Hart } from '../hart';
import { semanticsOf } from '../interpreter/semantics';
import { callEnvironment } from '../interpreter/system';
import { pageOf } from '../memory/arena';
import type { Regime } from '../memory/page-walk';
import { Trap } from '../signals';
import { SiteFlag, type SiteRow, type Sites, Unit } from '../sites';
import { Translator } from '../translator/translator';
import { CachedInstruction } from './cached-instruction';
import { CodeMap } from './code-map';

/** The instructions of one address space, as one mode fetches them. */
class Space {
  readonly instructions = new Map<number, CachedInstruction>();
  /** The physical page behind each virtual one. */
  readonly pages = new Map<number, number>();
  /** False if the page tables may have changed since. */
  isChecked = true;
}

/** Bounds on what is kept, beyond which the cache starts again. */
const MAX_INSTRUCTIONS = 1 << 18;
const MAX_SPACES = 64;
const MAX_MEANINGS = 1 << 14;

type Meaning = Pick<CachedInstruction, 'decoded' | 'execute'> & { readonly row: SiteRow };

/** Decodes instructions on first use, and drops them when their memory or its mapping changes. */
export class CodeCache {
  readonly translator: Translator;
  readonly map = new CodeMap();
  private readonly spaces = new Map<string, Space>();
  private space = new Space();
  private regime: Regime | undefined;
  private latest: CachedInstruction | undefined;
  private size = 0;
  /** By encoding, for code that is rewritten, or is illegal, each time round. */
  private readonly meanings = new Map<number, Meaning | Trap>();
  /** Addresses that translated code must leave to the interpreter. */
  private readonly rewritten = new Set<number>();

  constructor(
    private readonly hart: Hart,
    private readonly sites: Sites,
  ) {
    this.translator = new Translator(hart, (pc) => {
      const instruction = this.space.instructions.get(pc);
      return this.rewritten.has(pc) || instruction?.isStale ? undefined : instruction;
    });
    hart.mmu.code = this;
    hart.arena.onMove = () => this.clear();
    this.clear();
  }

  /** The instruction at the pc. If there is none, it returns or throws the trap. Undefined if the batch must end first. */
  fetch(): CachedInstruction | Trap | undefined {
    const { pc, mmu } = this.hart;
    if (mmu.paging.fetch !== this.regime || !this.space.isChecked) this.enterSpace();
    let instruction = this.latest?.successor;
    if (instruction?.pc !== pc || instruction.isStale) {
      if (this.size >= MAX_INSTRUCTIONS || this.translator.isFull) this.clear();
      const known = this.space.instructions.get(pc);
      if (known?.isStale && this.hart.isMidBatch) return undefined;
      const found = !known ? this.decodeAt(pc) : known.isStale ? this.refresh(known) : known;
      if (found instanceof Trap) return found;
      instruction = found;
      if (this.latest) this.latest.successor = instruction;
    }
    return (this.latest = instruction);
  }

  /** Translated code leaves the batch alone until one is first asked for. */
  startRecording(): void {
    if (this.translator.records) return;
    this.translator.records = true;
    this.clear();
  }

  /** Drops what no longer matches memory, after that has been restored. */
  verify(): void {
    const { memory } = this.hart.mmu;
    const differs = ({ places, decoded }: CachedInstruction): boolean =>
      places.some((place, i) => memory.halfWord(place) !== ((decoded.bits >>> (16 * i)) & 0xffff));
    this.drop(
      [...this.spaces.values()].flatMap(({ instructions }) => [...instructions.values()].filter(differs)),
    );
  }

  overwritten(address: number, length: number): void {
    const hit = this.map.ownersOf(address, length);
    // What has run since it was last written is likely to run again, so it keeps its place.
    if (hit.length > 0 && !hit.some(({ isStale, isTranslated }) => isStale || isTranslated)) {
      for (const instruction of hit) instruction.isStale = true;
      return;
    }
    this.map.unmark(address, length);
    // Code that changes once tends to change again, and each time would cost all translations.
    for (const { pc, isTranslated } of hit) if (isTranslated) this.rewritten.add(pc);
    this.drop(hit);
  }

  pageTablesChanged(): void {
    for (const space of this.spaces.values()) space.isChecked = false;
  }

  private enterSpace(): void {
    const { paging } = this.hart.mmu;
    if (this.spaces.size >= MAX_SPACES) this.clear();
    this.select();
    if (this.space.isChecked) return;
    this.space.isChecked = true;
    for (const [page, physical] of this.space.pages) {
      if (!paging.stillFetches(page, physical)) return this.clear();
    }
  }

  private select(): void {
    this.regime = this.hart.mmu.paging.fetch;
    const key = this.regime ? `${this.regime.mode} ${this.regime.root}` : 'physical';
    const space = this.spaces.get(key) ?? new Space();
    this.spaces.set(key, space);
    if (space === this.space) return;
    this.space = space;
    this.latest = undefined;
    this.translator.jumps.clear();
  }

  private decodeAt(pc: number): CachedInstruction | Trap {
    const { mmu } = this.hart;
    const places = [this.locate(pc)];
    let word = mmu.memory.halfWord(places[0]);
    if (instructionLength(word) === 4) {
      places.push(this.locate(this.hart.wrap(pc + 2)));
      word |= mmu.memory.halfWord(places[1]) << 16;
    }
    const meaning = this.meaningOf(word, pc);
    if (meaning instanceof Trap) return meaning;
    const { decoded, row, execute } = meaning;
    const instruction = new CachedInstruction(pc, this.siteFor(pc, row), decoded, execute, places);
    this.space.instructions.set(pc, instruction);
    places.forEach((place, i) => {
      this.space.pages.set(pageOf(this.hart.wrap(pc + 2 * i)), pageOf(place));
      mmu.watch(pageOf(place));
    });
    this.map.add(instruction);
    this.size++;
    return instruction;
  }

  private refresh(instruction: CachedInstruction): CachedInstruction | Trap {
    const { pc, places } = instruction;
    const { memory } = this.hart.mmu;
    const word = memory.halfWord(places[0]) | (places.length > 1 ? memory.halfWord(places[1]) << 16 : 0);
    const meaning = instructionLength(word) === 2 * places.length ? this.meaningOf(word, pc) : undefined;
    if (!meaning || meaning instanceof Trap) {
      this.drop([instruction]);
      return this.decodeAt(pc);
    }
    this.siteFor(pc, meaning.row);
    // Dropping another address space's code may have emptied the cache.
    if (!this.space.instructions.has(pc)) return this.decodeAt(pc);
    instruction.decoded = meaning.decoded;
    instruction.execute = meaning.execute;
    instruction.isStale = false;
    instruction.heat = 0;
    return instruction;
  }

  private meaningOf(word: number, pc: number): Meaning | Trap {
    const meaning = this.meanings.get(word) ?? this.decodeWord(word, pc);
    if (meaning instanceof Trap || !this.hart.environment.supplies(pc)) return meaning;
    const { decoded, row, execute } = meaning;
    const isCall = decoded.full.mnemonic === 'ecall';
    return {
      decoded,
      row: { ...row, flags: row.flags | SiteFlag.Library },
      execute: isCall ? callEnvironment : execute,
    };
  }

  private decodeWord(word: number, pc: number): Meaning | Trap {
    const { xlen } = this.hart;
    const decoded = decode(word, xlen);
    const meaning = decoded
      ? { decoded, row: describeDecoded(decoded, word, pc, xlen), execute: semanticsOf(decoded.full, xlen) }
      : undecodable(word, instructionLength(word), xlen);
    if (this.meanings.size === MAX_MEANINGS) this.meanings.clear();
    // A branch's row holds its target, which depends on where it is.
    if (decoded?.full.unit !== Unit.Branch) this.meanings.set(word, meaning);
    return meaning;
  }

  private locate(address: number): number {
    const { paging, memory } = this.hart.mmu;
    if (!Number.isSafeInteger(address))
      throw (paging.fetch ? pageFault : accessFault)('fetch', this.hart.exactPc);
    const physical = paging.translate(address, 'fetch');
    if (address & 1 || !memory.exists(physical)) throw accessFault('fetch', address);
    return physical;
  }

  private siteFor(pc: number, row: SiteRow): number {
    const known = this.sites.find(pc);
    if (known >= 0 && this.sites.bits[known] !== row.bits) {
      this.hart.startBatch();
      // Other address spaces share the row, and must write it again when their turn comes.
      for (const { instructions } of this.spaces.values()) {
        const other = instructions.get(pc);
        if (other && instructions !== this.space.instructions) this.drop([other]);
      }
    }
    const site = this.sites.intern(pc);
    this.sites.write(site, row);
    return site;
  }

  private drop(instructions: readonly CachedInstruction[]): void {
    if (instructions.some(({ isTranslated }) => isTranslated)) return this.clear();
    for (const instruction of instructions) {
      instruction.isStale = true;
      this.map.remove(instruction);
      for (const space of this.spaces.values()) {
        if (space.instructions.get(instruction.pc) !== instruction) continue;
        space.instructions.delete(instruction.pc);
        this.size--;
      }
    }
  }

  private clear(): void {
    this.spaces.clear();
    this.map.clear();
    this.size = 0;
    this.translator.clear();
    this.select();
  }
}
