// Between the runtime's values and those of grpc-js.
import { Buffer } from "node:buffer";
import { Metadata as GrpcMetadata, type StatusObject } from "@grpc/grpc-js";
import { RpcError } from "../rpc/error.js";
import { isReservedKey, sendableEntries } from "../rpc/headers.js";
import { Metadata } from "../rpc/metadata.js";
import { internalError } from "../rpc/serve.js";
import { toGrpcStatus } from "../rpc/status.js";

/** A `Buffer` over the same memory, which grpc-js needs. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** grpc-js's buffers are slices of Node's shared pool, which also holds the messages of other calls. */
export function ownCopy(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

export function toGrpcMetadata(metadata: Metadata): GrpcMetadata {
  const result = new GrpcMetadata();
  for (const [key, value] of sendableEntries(metadata)) {
    result.add(key, typeof value === "string" ? value : asBuffer(value));
  }
  return result;
}

export function fromGrpcMetadata(metadata: GrpcMetadata): Metadata {
  const result = new Metadata();
  for (const key of Object.keys(metadata.getMap())) {
    if (isReservedKey(key) || key.includes(":")) continue;
    for (const value of metadata.get(key)) result.append(key, value);
  }
  return result;
}

/** Never throws: a status that is too large to send becomes one that says so. */
export function toStatus(error: RpcError): StatusObject {
  try {
    const { code, message, trailers } = toGrpcStatus(error);
    return { code, details: message, metadata: toGrpcMetadata(trailers) };
  } catch (failure) {
    return toStatus(failure instanceof RpcError ? failure : internalError());
  }
}
