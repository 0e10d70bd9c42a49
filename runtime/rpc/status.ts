// Between an RpcError and the status of gRPC and gRPC-Web: a number, a text, and details in a trailer.
import { detailsOf, type ErrorDetail } from "./details.js";
import { RPC_CODES, type RpcCode, RpcError } from "./error.js";
import { Metadata } from "./metadata.js";
import { Status } from "./status-message.js";

export interface GrpcStatus {
  readonly code: number;
  /** Not yet percent-encoded. */
  readonly message: string;
  readonly trailers: Metadata;
}

const DETAILS_KEY = "grpc-status-details-bin";

/** Percent-encoded, as it is sent. Twice as much would break the connection, with all other calls on it. */
const LONGEST_MESSAGE = 32 << 10;

export function codeNumber(code: RpcCode): number {
  return RPC_CODES.indexOf(code) + 1;
}

export function toGrpcStatus(error: RpcError): GrpcStatus {
  const code = codeNumber(error.code);
  const details = detailsOf(error);
  // With details the text is sent twice, and must leave room for them.
  const message = sendableText(error.message, details.length > 0 ? LONGEST_MESSAGE / 4 : LONGEST_MESSAGE);
  const trailers = new Metadata(error.metadata);
  if (details.length > 0) trailers.set(DETAILS_KEY, Status.encode({ code, message, details }));
  return { code, message, trailers };
}

/** For a status other than OK. `message` is already percent-decoded. */
export function fromGrpcStatus(code: number, message: string, trailers: Metadata): RpcError {
  return new RpcError(RPC_CODES[code - 1] ?? "UNKNOWN", message, trailers, { details: detailsIn(trailers, code) });
}

/** Gives none if the trailer is malformed or belongs to another code: the call's own status is still worth reporting. */
export function detailsIn(trailers: Metadata, code: number): readonly ErrorDetail[] {
  const bytes = trailers.get(DETAILS_KEY);
  if (bytes === undefined) return [];
  try {
    const status = Status.decode(bytes);
    return status.code === code ? status.details : [];
  } catch {
    return [];
  }
}

function sendableText(text: string, longest: number): string {
  const fits = encodeURIComponent(wellFormed(text)).length <= longest;
  // One UTF-16 unit takes up to nine characters.
  return wellFormed(fits ? text : `${text.slice(0, longest / 9 - 1)}…`);
}

/** Replaces each half of a surrogate pair that stands alone, since encoders throw on it. */
export function wellFormed(text: string): string {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]/g, (found) => (found[1] ? found : "\ufffd"));
}
