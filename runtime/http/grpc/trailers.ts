// How a call's outcome travels in gRPC's trailers, and in the last frame of a gRPC-Web body.
import { RpcError } from "../../rpc/error.js";
import { fromGrpcStatus, toGrpcStatus } from "../../rpc/status.js";
import { textToUtf8, utf8ToTextLossy } from "../../wire/utf8.js";
import { encodeFrame, malformed } from "../common/frames.js";
import { type HeaderList, headerValue, toHeaders, toMetadata } from "../common/headers.js";
import type { Outcome } from "../common/outcome.js";

/** The flag of gRPC-Web's last frame. */
export const TRAILERS = 0x80;

export function outcomeToTrailers({ error, trailers }: Outcome): HeaderList {
  if (error === undefined) return [["grpc-status", "0"], ...toHeaders(trailers)];
  const status = toGrpcStatus(error);
  return [
    ["grpc-status", String(status.code)],
    ["grpc-message", percentEncode(status.message)],
    ...toHeaders(status.trailers),
  ];
}

export function outcomeFromTrailers(headers: HeaderList): Outcome {
  const trailers = toMetadata(headers);
  // If there are several, success needs all of them to agree.
  const failure = headers.find(([name, value]) => name === "grpc-status" && value !== "0");
  const status = failure?.[1] ?? headerValue(headers, "grpc-status") ?? "";
  if (status === "0") return { error: undefined, trailers };
  const error = /^[1-9]\d*$/.test(status)
    ? fromGrpcStatus(Number(status), percentDecode(headerValue(headers, "grpc-message") ?? ""), trailers)
    : new RpcError("UNKNOWN", "the trailers hold no valid grpc-status", trailers);
  return { error, trailers: error.metadata };
}

export function encodeTrailerFrame(outcome: Outcome): Uint8Array {
  const lines = outcomeToTrailers(outcome).map(([name, value]) => `${name}: ${value}\r\n`);
  return encodeFrame(TRAILERS, textToUtf8(lines.join("")));
}

export function decodeTrailerFrame(data: Uint8Array): Outcome {
  const headers: HeaderList = [];
  for (const line of utf8ToTextLossy(data).split(/\r?\n/)) {
    const colon = line.indexOf(":");
    if (colon > 0) headers.push([line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()]);
    else if (line !== "") throw malformed("a line of the trailers is not of the form name: value");
  }
  return outcomeFromTrailers(headers);
}

/** Escapes no more than it must, since grpc-js does not decode `%2F` and its like. HTTP would trim outer spaces. */
function percentEncode(text: string): string {
  return text.replace(/[^ -$&-~]+|^ | $/g, encodeURIComponent);
}

/** Leaves invalid escapes as they are: the protocol forbids failing on them. */
function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
