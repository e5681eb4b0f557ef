import { outsideState } from '../base/state';

const ROLES = {
  PC: 'next PC',
  IF: 'fetch',
  ID: 'decode',
  IS: 'issue',
  EX: 'execute',
  MEM: 'memory',
  WB: 'write-back',
  CO: 'commit',
} as const;

export interface Stage {
  readonly name: string;
  readonly role: (typeof ROLES)[keyof typeof ROLES];
}

/** Stages by their usual names. Where one comes several times they are numbered: IF1, IF2. */
export function stagesOf(...kinds: (keyof typeof ROLES)[]): readonly Stage[] {
  const stages = kinds.map((kind, i) => {
    const first = kinds.indexOf(kind);
    return { name: first === kinds.lastIndexOf(kind) ? kind : `${kind}${i - first + 1}`, role: ROLES[kind] };
  });
  return outsideState(stages);
}
