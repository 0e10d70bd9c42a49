// The protocols that a server speaks, by the content types that choose them.
import { type HeaderList, headerValue } from "../common/headers.js";
import type { Outcome } from "../common/outcome.js";
import { encodeEndStream } from "../connect/end-stream.js";
import { parseConnectTimeout } from "../connect/timeout.js";
import { parseGrpcTimeout } from "../grpc/timeout.js";
import { encodeTrailerFrame, outcomeToTrailers } from "../grpc/trailers.js";

export interface Protocol {
  readonly timeoutHeader: string;
  readonly parseTimeout: (text: string) => number;
  /** Names the compression of messages. */
  readonly encodingHeader: string;
  /** Lists the compressions that a side can read. */
  readonly acceptHeader: string;
  /** How a framed response tells the outcome: in a last frame, or in HTTP trailers. */
  readonly ending?: (outcome: Outcome) => { readonly frame?: Uint8Array; readonly trailers?: HeaderList };
}

/** The only protocol without frames: the body is the message, and an error has an HTTP status. */
export const CONNECT_UNARY: Protocol = {
  timeoutHeader: "connect-timeout-ms",
  parseTimeout: parseConnectTimeout,
  encodingHeader: "content-encoding",
  acceptHeader: "accept-encoding",
};

export const CONNECT_STREAM: Protocol = {
  timeoutHeader: "connect-timeout-ms",
  parseTimeout: parseConnectTimeout,
  encodingHeader: "connect-content-encoding",
  acceptHeader: "connect-accept-encoding",
  ending: (outcome) => ({ frame: encodeEndStream(outcome) }),
};

export const GRPC: Protocol = {
  timeoutHeader: "grpc-timeout",
  parseTimeout: parseGrpcTimeout,
  encodingHeader: "grpc-encoding",
  acceptHeader: "grpc-accept-encoding",
  ending: (outcome) => ({ trailers: outcomeToTrailers(outcome) }),
};

export const GRPC_WEB: Protocol = {
  timeoutHeader: "grpc-timeout",
  parseTimeout: parseGrpcTimeout,
  encodingHeader: "grpc-encoding",
  acceptHeader: "grpc-accept-encoding",
  ending: (outcome) => ({ frame: encodeTrailerFrame(outcome) }),
};

/** What a content type says about a request. */
export interface Format {
  readonly contentType: string;
  readonly protocol: Protocol;
  readonly isJson: boolean;
  /** Whether the whole body is in base64. */
  readonly isText: boolean;
}

/** No type that an HTML form can send is among these, so another site cannot make a call without CORS. */
const PROTOCOLS: Readonly<Record<string, Protocol>> = {
  "application/proto": CONNECT_UNARY,
  "application/json": CONNECT_UNARY,
  "application/connect+proto": CONNECT_STREAM,
  "application/connect+json": CONNECT_STREAM,
  "application/grpc": GRPC,
  "application/grpc+proto": GRPC,
  "application/grpc+json": GRPC,
  "application/grpc-web": GRPC_WEB,
  "application/grpc-web+proto": GRPC_WEB,
  "application/grpc-web+json": GRPC_WEB,
  "application/grpc-web-text": GRPC_WEB,
  "application/grpc-web-text+proto": GRPC_WEB,
};

export function formatOf(contentType: string): Format | undefined {
  const protocol = contentType.startsWith("application/") ? PROTOCOLS[contentType] : undefined;
  return (
    protocol && { contentType, protocol, isJson: contentType.endsWith("json"), isText: contentType.includes("-text") }
  );
}

/** The request's own format, unless a gRPC-Web client asks for base64 by its `accept` header. */
export function responseFormat(format: Format, request: HeaderList): Format {
  if (format.protocol !== GRPC_WEB || format.isJson || format.isText) return format;
  const contentType = "application/grpc-web-text";
  return headerValue(request, "accept")?.startsWith(contentType) ? { ...format, contentType, isText: true } : format;
}
