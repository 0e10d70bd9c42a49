import { unescape as unescapePercents } from "node:querystring";

/** Says how a gRPC-Web call failed, if the trailers in its last frame say that it did. */
export function failureInTrailers(bytes: Uint8Array): string[] {
  const text = Buffer.from(bytes).toString();
  const field = (name: string): string | undefined => new RegExp(`^${name}:[ \\t]*(.*)`, "im").exec(text)?.[1]?.trim();
  const [status, message] = [field("grpc-status"), field("grpc-message")];
  if (status === "0") return [];
  if (status === undefined)
    return ["the frame is marked as gRPC-Web's trailers, but has no grpc-status. It is skipped."];
  return [`the call ended with grpc-status ${status}${message ? `: ${unescapePercents(message)}` : "."}`];
}
