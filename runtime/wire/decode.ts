import { DecodeError } from "./errors.js";
import { explain, fault, isFault } from "./fault.js";
import { mergeOccurrences } from "./merge.js";
import { isBytes } from "./platform.js";
import { DEFAULT_MAX_DEPTH, Reader } from "./reader.js";
import type { AnyMessageType } from "./table.js";

export interface DecodeOptions {
  /** How many levels of messages and groups may lie below the root. The default is 100. */
  readonly maxDepth?: number | undefined;
  /** From `createRegistry`. The extensions that it knows are checked too. */
  readonly registry?: ExtensionChecker | undefined;
}

/** The registry brings this code along, so that programs without one do not bundle it. */
export interface ExtensionChecker {
  $checkExtensions(type: AnyMessageType, message: unknown, maxDepth: number): void;
}

export function decode(type: AnyMessageType, input: Uint8Array, options?: DecodeOptions): unknown {
  // `frames.map(Type.decode)` passes an index here, and a number has neither option.
  const maxDepth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  try {
    if (!isBytes(input)) throw fault(0, "needs a Uint8Array");
    const message = readMessage(type, input, maxDepth);
    options?.registry?.$checkExtensions(type, message, maxDepth);
    return message;
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
}

/** Throws faults, for callers that have more to add to their path. */
export function readMessage(type: AnyMessageType, input: Uint8Array, maxDepth: number): unknown {
  try {
    return new Reader(input, maxDepth).body(type.$codec);
  } catch (error) {
    if (!isFault(error) || !error.provisional) throw error;
    return new Reader(mergeOccurrences(type, input, maxDepth), maxDepth).body(type.$codec);
  }
}
