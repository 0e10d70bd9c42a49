import { produce } from "./engine/index.js";
import { EncodeError } from "./errors.js";
import { explain } from "./fault.js";
import type { AnyMessageType } from "./table.js";
import { Writer } from "./writer.js";

/** A writer whose buffer grew past this is dropped, so that one huge message does not pin its memory for good. */
const LARGEST_KEPT = 8 << 20;

/** Taken for the length of a call: an encode inside another gets its own, and a failed one is never used again. */
let idle: Writer | undefined;

export function encode(type: AnyMessageType, message: unknown): Uint8Array<ArrayBuffer> {
  const writer = idle ?? new Writer();
  idle = undefined;
  try {
    const bytes = produce(writer, type.$codec, message);
    if (writer.buffer.length <= LARGEST_KEPT) idle = writer;
    return bytes;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}
