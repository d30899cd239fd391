// A file's result on its way from one thread to another.
import type { FileChange } from '../files/write';
import type { Message } from '../messages/message';
import type { FileResult } from './rewrite-input';

export interface Delivery {
  readonly turn: number;
  readonly result: FileResult;
}

/** A string is copied each time that it is sent, so of the messages on one line only the first takes its text along. */
export function packed(result: FileResult): FileResult {
  const { messages } = result;
  return {
    ...result,
    messages: messages.map((message, index) =>
      isOnLineOf(messages[index - 1], message) ? withLineText(message, '') : message,
    ),
  };
}

export function unpacked(result: FileResult): FileResult {
  let last: Message | undefined;
  return {
    ...result,
    messages: result.messages.map(
      (message) => (last = isOnLineOf(last, message) ? withLineText(message, last!.place!.lineText) : message),
    ),
    support: result.support.map(withBuffers),
    change: result.change && withBuffers(result.change),
  };
}

function isOnLineOf(other: Message | undefined, { path, place }: Message): boolean {
  return place !== undefined && other?.place?.line === place.line && other.path === path;
}

function withLineText(message: Message, lineText: string): Message {
  return { ...message, place: { ...message.place!, lineText } };
}

/** A Buffer arrives from another thread as a plain byte array. */
function withBuffers(change: FileChange): FileChange {
  const wrap = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return { ...change, before: change.before && wrap(change.before), after: wrap(change.after) };
}
