import type { Message } from './message';
import { UserError } from './user-error';

/** The message for something thrown. Only a fault in dmeta itself shows its stack. */
export function errorMessage(thrown: unknown, path?: string): Message {
  const error = UserError.from(thrown);
  if (error) return { kind: 'error', text: error.message, path, ...error.details };
  const detail = thrown instanceof Error ? thrown.stack : String(thrown);
  return { kind: 'error', text: `internal error: ${detail}`, path, help: 'this is a fault in dmeta; please report it' };
}
