import { EncodeError } from "./errors.js";
import { explain, fault } from "./fault.js";
import { MessageWriter } from "./host/index.js";
import { isBytes } from "./platform.js";
import type { AnyMessageType, Codec } from "./table.js";
import type { Writer } from "./writer.js";

/** A writer whose buffer grew past this is dropped, so that one huge message does not pin its memory for good. */
const LARGEST_KEPT = 8 << 20;

/**
 * The writer that calls reuse. A call takes it out while it runs, so an encode inside another (from a getter or a
 * converter) makes a new writer. A call that fails does not put it back.
 */
let idle: Writer | undefined;

type Task<T> = (writer: Writer, codec: Codec<unknown>, message: unknown) => T;

/** Runs `produce`, `measure` or `copyInto` with a writer, and turns its faults into an `EncodeError`. */
export function withWriter<T>(type: AnyMessageType, message: unknown, task: Task<T>): T {
  const writer = idle ?? new MessageWriter();
  idle = undefined;
  try {
    const result = task(writer, type.$codec, message);
    if (writer.buffer.length <= LARGEST_KEPT) idle = writer;
    writer.reset();
    return result;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}

export function encode(type: AnyMessageType, message: unknown): Uint8Array<ArrayBuffer> {
  return withWriter(type, message, produce);
}

/** The task of `encode`. */
export function produce(writer: Writer, codec: Codec<unknown>, message: unknown): Uint8Array<ArrayBuffer> {
  writer.body(0, message, codec);
  return writer.copyOut(0);
}

/** The task of `size`. */
export function measure(writer: Writer, codec: Codec<unknown>, message: unknown): number {
  writer.body(0, message, codec);
  return writer.pos + writer.setAside;
}

/** The task of `encodeInto`. It writes to the writer's buffer first, so that a failure leaves `target` untouched. */
export function copyInto(target: Uint8Array): Task<number> {
  return (writer, codec, message) => {
    const length = measure(writer, codec, message);
    if (!isBytes(target) || length > target.length) {
      throw fault(0, `needs a Uint8Array of ${length} bytes`, { code: isBytes(target) ? "tooLarge" : "invalid" });
    }
    writer.copyTo(target);
    return length;
  };
}
