/** Ends an environment call early. The environment turns it into a stop at the calling instruction. */
export class Halt extends Error {
  constructor(
    readonly reason: 'exit' | 'fault' | 'no input yet' | 'input ended',
    message = '',
    readonly exitCode = 0,
  ) {
    super(message);
  }
}

/** Only the low byte of a status survives, as on every host. */
export function exit(status: number): never {
  throw new Halt('exit', '', status & 0xff);
}

export function fault(message: string): never {
  throw new Halt('fault', message);
}
