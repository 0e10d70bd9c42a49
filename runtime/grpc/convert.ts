// Between the runtime's values and those of grpc-js.
import { Buffer } from "node:buffer";
import { Metadata as GrpcMetadata, type StatusObject } from "@grpc/grpc-js";
import { RPC_CODES, RpcError } from "../rpc/error.js";
import { Metadata } from "../rpc/metadata.js";

/** The protocol's own. They turn up when metadata is passed on from another request, and would break this one. */
const RESERVED =
  /^(?:connection|content-(?:length|type)|host|http2-settings|keep-alive|proxy-connection|te|transfer-encoding|upgrade|grpc-(?:accept-encoding|encoding|message|status|timeout))$/;

/** Node throws on a second value for these, for trailers where nothing can catch it. */
const SINGLE_VALUED =
  /^(?:(?:access-control|content|if)-.*|age|(?:proxy-)?authorization|date|dnt|etag|expires|from|last-modified|location|max-forwards|range|referer|retry-after|tk|upgrade-insecure-requests|user-agent|x-content-type-options)$/;

/** Percent-encoded, as it is sent. Twice as much would break the connection, with all other calls on it. */
const LONGEST_MESSAGE = 32 << 10;

/** As HTTP/2 counts it. More breaks the connection, and can freeze or abort a Node process that receives it. */
const LARGEST_METADATA = 64 << 10;
const ENTRY_OVERHEAD = 32;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function toGrpcMetadata(metadata: Metadata): GrpcMetadata {
  const result = new GrpcMetadata();
  let size = 0;
  for (const [key, values] of metadata.$values) {
    if (RESERVED.test(key)) continue;
    const mustJoin = values.length > 1 && SINGLE_VALUED.test(key) && !key.endsWith("-bin");
    for (const value of mustJoin ? [values.join(", ")] : values) {
      result.add(key, typeof value === "string" ? value : asBuffer(value));
      // Bytes travel as base64.
      size += ENTRY_OVERHEAD + key.length + value.length * (typeof value === "string" ? 1 : 4 / 3);
    }
  }
  if (size > LARGEST_METADATA) throw new RpcError("RESOURCE_EXHAUSTED", "the metadata is larger than 64 KiB");
  return result;
}

export function fromGrpcMetadata(metadata: GrpcMetadata): Metadata {
  const result = new Metadata();
  for (const key of Object.keys(metadata.getMap())) {
    if (RESERVED.test(key) || key.includes(":")) continue;
    for (const value of metadata.get(key)) result.append(key, value);
  }
  return result;
}

export function toStatus({ code, message, metadata }: RpcError): StatusObject {
  const fits = encodeURI(wellFormed(message)).length <= LONGEST_MESSAGE;
  // One UTF-16 unit takes up to nine characters.
  const details = wellFormed(fits ? message : `${message.slice(0, LONGEST_MESSAGE / 9 - 1)}…`);
  return { code: RPC_CODES.indexOf(code) + 1, details, metadata: toGrpcMetadata(metadata) };
}

export function fromStatus({ code, details }: StatusObject, trailers: Metadata): RpcError {
  return new RpcError(RPC_CODES[code - 1] ?? "UNKNOWN", details, trailers);
}

/** grpc-js throws on half a surrogate pair, where nothing can catch it. */
function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, "\ufffd");
}
