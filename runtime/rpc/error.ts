import { show } from "../wire/fault.js";
import { type ErrorDetail, isDetail } from "./details.js";
import { Metadata, type MetadataInit } from "./metadata.js";

/** In the order of gRPC's numbers, from 1. */
export const RPC_CODES = [
  "CANCELLED",
  "UNKNOWN",
  "INVALID_ARGUMENT",
  "DEADLINE_EXCEEDED",
  "NOT_FOUND",
  "ALREADY_EXISTS",
  "PERMISSION_DENIED",
  "RESOURCE_EXHAUSTED",
  "FAILED_PRECONDITION",
  "ABORTED",
  "OUT_OF_RANGE",
  "UNIMPLEMENTED",
  "INTERNAL",
  "UNAVAILABLE",
  "DATA_LOSS",
  "UNAUTHENTICATED",
] as const;

/** gRPC's name for the way in which a call failed. */
export type RpcCode = (typeof RPC_CODES)[number];

/**
 * A failed call. When an implementation throws one, its code, message, metadata and details reach the client. Its
 * `cause` does not.
 */
export class RpcError extends Error {
  override name = "RpcError";
  /** Such as `"NOT_FOUND"`. */
  readonly code: RpcCode;
  /** The trailers of the call. */
  readonly metadata: Metadata;
  /** Messages that say more about the failure, each from `anyPack`. `errorDetails` decodes them. */
  readonly details: readonly ErrorDetail[];

  constructor(
    code: RpcCode,
    message: string,
    metadata?: MetadataInit,
    options?: { cause?: unknown; details?: readonly ErrorDetail[] | undefined },
  ) {
    super(message, options);
    if (!RPC_CODES.includes(code)) throw new TypeError(`RpcError: ${show(code)} is not a code such as "NOT_FOUND"`);
    this.code = code;
    this.metadata = new Metadata(metadata);
    const details = options?.details ?? [];
    if (!Array.isArray(details) || !details.every(isDetail)) {
      throw new TypeError("RpcError: details must be a list of what anyPack returns");
    }
    this.details = details.map(({ typeUrl, value }) => ({ typeUrl, value: new Uint8Array(value) }));
  }

  get $rpcError(): true {
    return true;
  }

  /** Makes `instanceof RpcError` hold for the errors of another copy of the runtime too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass inherits this method, and must match only its own errors
    const { prototype } = this;
    if (prototype === RpcError.prototype) return (value as RpcError | undefined)?.$rpcError === true;
    return Object.prototype.isPrototypeOf.call(prototype, value as object);
  }
}

export function cancelled(cause?: unknown): RpcError {
  return new RpcError("CANCELLED", "the call was cancelled", undefined, cause === undefined ? undefined : { cause });
}

export function deadlineExceeded(): RpcError {
  return new RpcError("DEADLINE_EXCEEDED", "the deadline has passed");
}

/** Wraps an exception of this process, keeping its message. Never for an error that a server sends. */
export function causedBy(code: RpcCode, cause: unknown): RpcError {
  return new RpcError(code, (cause as Error | undefined)?.message ?? show(cause), undefined, { cause });
}
