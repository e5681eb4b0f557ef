import { messageOf } from '../../server/src/base/problem';

/** An error as a notification's text. There [text](command:…) would be a link, and it may quote a file's name. */
export function notificationOf(error: unknown): string {
  return `Hunch: ${messageOf(error).replaceAll('](', '] (')}`;
}
