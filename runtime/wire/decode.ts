import { type Budget, budgetOf } from "./budget.js";
import { DecodeError } from "./errors.js";
import { explain, fault, isFault } from "./fault.js";
import { mergeOccurrences } from "./merge.js";
import { isBytes } from "./platform.js";
import { DEFAULT_MAX_DEPTH, offsetOf, Reader } from "./reader.js";
import type { AnyMessageType } from "./table.js";

/** Limits and checks for `decode`. */
export interface DecodeOptions {
  /** How many levels of messages and groups may lie below the root. The default is 100. */
  readonly maxDepth?: number | undefined;
  /**
   * How many messages, lists, maps and byte arrays the input may build, counting the empty ones that absent fields get.
   * Set it for input that you do not trust. By default there is no limit.
   */
  readonly maxValues?: number | undefined;
  /** From `createRegistry`. The extensions that it knows are checked too. */
  readonly registry?: ExtensionChecker | undefined;
}

/** For callers that decode several messages from one input, under one `maxValues`. */
export interface SharedBudgetOptions extends DecodeOptions {
  readonly $budget?: Budget | undefined;
}

/** The part of a registry that `decode` calls. It lives there so that programs without a registry do not bundle it. */
export interface ExtensionChecker {
  $checkExtensions(type: AnyMessageType, message: unknown, maxDepth: number, budget?: Budget): void;
}

/** What `Type.decode` does. */
export function decode(type: AnyMessageType, input: Uint8Array, options?: SharedBudgetOptions): unknown {
  // `frames.map(Type.decode)` passes an index here, and a number has none of the options.
  const maxDepth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  try {
    if (!isBytes(input)) throw fault(0, "needs a Uint8Array");
    const budget = options?.$budget ?? budgetOf(options);
    const message = readMessage(type, input, maxDepth, budget);
    options?.registry?.$checkExtensions(type, message, maxDepth, budget);
    return message;
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
}

/** As `decode`, but throws faults, so that the caller can add to their path. Their positions are offsets in `input`. */
export function readMessage(type: AnyMessageType, input: Uint8Array, maxDepth: number, budget?: Budget): unknown {
  const before = budget && { ...budget };
  let reader = new Reader(input, maxDepth, budget);
  try {
    try {
      return reader.body(type.$codec);
    } catch (error) {
      if (!isFault(error) || !error.provisional) throw error;
    }
    // What the first try built is garbage now, so merging and the second try each start with the whole budget.
    if (budget) Object.assign(budget, before);
    // While merging, a map's entry counts as a level too. The second try enforces the exact limit.
    reader = new Reader(input, 2 * maxDepth + 1, before);
    reader = mergeOccurrences(type, reader, maxDepth, budget);
    return reader.body(type.$codec);
  } catch (error) {
    throw isFault(error) ? { ...error, position: { offset: offsetOf(reader) } } : error;
  }
}
