import type { SectionKind } from './section';

export const CODE: SectionKind = { loaded: true, writable: false, executable: true, blank: false };
export const DATA: SectionKind = { loaded: true, writable: true, executable: false, blank: false };
export const BLANK: SectionKind = { ...DATA, blank: true };
const READ_ONLY: SectionKind = { ...DATA, writable: false };
const NOT_LOADED: SectionKind = { ...READ_ONLY, loaded: false };

const BY_NAME: readonly (readonly [RegExp, SectionKind])[] = [
  [/^\.(text(\.|$)|init$|fini$)/, CODE],
  [/^\.(s?rodata|gcc_except_table)(\.|$)/, READ_ONLY],
  [/^\.([st]?data|(pre)?init_array|fini_array)(\.|$)/, DATA],
  [/^\.[st]?bss(\.|$)/, BLANK],
  [/^\.(z?debug|comment|note|stab(str)?|llvm|eh_frame|riscv\.attributes)([._]|$)/, NOT_LOADED],
];

/**
 * From a section's name, or else from the flags and type given with `.section`. GNU as would not load a
 * section of an unknown name that has no flags, which is never what its author meant.
 */
export function sectionKind(name: string, flags?: string, type?: string): SectionKind {
  const usual = BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  if (flags === undefined || usual === NOT_LOADED) return usual ?? DATA;
  return {
    loaded: usual !== undefined || /[awx]/.test(flags),
    writable: flags.includes('w') || (usual?.writable ?? false),
    executable: flags.includes('x') || (usual?.executable ?? false),
    blank: type === 'nobits' || (usual?.blank ?? false),
  };
}
