import type { Session } from '../session';

/**
 * By the request's name: what answers it with the response's body, or throws an InputError. Events that a
 * handler sends go out after the response.
 */
export type Handlers = Readonly<Record<string, (session: Session, args: never) => object | void>>;
