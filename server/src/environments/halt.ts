/** Ends an environment call early. The environment turns it into a stop at the calling instruction. */
export class Halt {
  constructor(
    readonly reason: 'exit' | 'fault' | 'limit' | 'no input yet' | 'input ended' | 'held',
    readonly message = '',
    readonly exitCode = 0,
  ) {}
}

/** Only the low byte of a status survives, as on every host. */
export function exit(status: number): never {
  throw new Halt('exit', '', status & 0xff);
}

export function fault(message: string): never {
  throw new Halt('fault', message);
}

/** Ends a run that has done nothing wrong, but has had its share. */
export function limit(message: string): never {
  throw new Halt('limit', message);
}
