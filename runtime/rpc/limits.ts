// Limits on decoding, and the status of a call whose message does not decode.
import { causedBy, type RpcCode, RpcError } from "./error.js";

/** Limits on each message that one side of a call receives. */
export interface DecodeLimits {
  /** How many levels of messages may lie below the root. The default is 100. */
  readonly maxDepth?: number | undefined;
  /**
   * How many messages, lists and maps one message may decode to. More fails the call with `RESOURCE_EXHAUSTED`. The
   * default is 1,000,000 for a handler, and no limit for a client. `Infinity` turns the limit off.
   */
  readonly maxValues?: number | undefined;
}

/** A few bytes can stand for a message with many empty maps, so a limit on bytes alone does not bound the memory. */
export const HANDLER_MAX_VALUES = 1_000_000;

export function checkedLimits({ maxDepth, maxValues }: DecodeLimits): DecodeLimits {
  const limits = { maxDepth, maxValues };
  for (const [name, limit] of Object.entries(limits)) {
    if (limit !== undefined && !(typeof limit === "number" && limit >= 0)) {
      throw new TypeError(`${name} must be a number that is not negative`);
    }
  }
  return limits;
}

/**
 * The `RpcError` for a request that did not decode. gRPC prescribes `INTERNAL` for one that is malformed. Anything but a
 * `DecodeError` is returned as it is, since its text is not meant for the caller.
 */
export function requestFailure(error: unknown, malformed: RpcCode = "INTERNAL"): unknown {
  // By name: the message's type may come from an older copy of the runtime.
  if ((error as Error | undefined)?.name !== "DecodeError") return error;
  const { code, message } = error as Error & { code?: string };
  if (code === "maxValues") return new RpcError("RESOURCE_EXHAUSTED", message);
  return new RpcError(code === "required" ? "INVALID_ARGUMENT" : malformed, message);
}

/** The `RpcError` for a reply that did not decode. */
export function replyFailure(error: unknown): RpcError {
  const isOverBudget = (error as { code?: unknown } | undefined)?.code === "maxValues";
  return causedBy(isOverBudget ? "RESOURCE_EXHAUSTED" : "INTERNAL", error);
}
