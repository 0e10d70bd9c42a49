// Between an RpcError and the errors of NestJS and plain grpc-js.
import type { ServiceError, StatusObject } from "@grpc/grpc-js";
import { causedBy, RpcError } from "../rpc/error.js";
import { Metadata } from "../rpc/metadata.js";
import { fromGrpcStatus } from "../rpc/status.js";
import { fromGrpcMetadata, toStatus } from "./convert.js";

/** The error to give NestJS or a plain grpc-js callback, so that the client gets the code, text, metadata and details. */
export function toGrpcError(error: RpcError): ServiceError {
  const status = toStatus(error);
  return Object.assign(new Error(status.details), status);
}

/**
 * The `RpcError` for a call that failed in a NestJS or plain grpc-js client, with the details that `errorDetails` reads.
 * Anything that is not such an error becomes `UNKNOWN`, with it as the `cause`.
 */
export function fromGrpcError(error: unknown): RpcError {
  if (error instanceof RpcError) return error;
  const { code, details, metadata } = (error ?? {}) as Partial<StatusObject>;
  if (typeof code !== "number" || typeof details !== "string") return causedBy("UNKNOWN", error);
  return fromGrpcStatus(code, details, metadata?.getMap ? fromGrpcMetadata(metadata) : new Metadata());
}
