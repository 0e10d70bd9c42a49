// Corrects what grpc-js's client does wrong, on the HTTP/2 stream of one attempt.
import { type ClientHttp2Stream, constants, type Http2Session, type IncomingHttpHeaders } from "node:http2";
import { status } from "@grpc/grpc-js";
import { type Attempt, type AttemptStatus, isInsideMessage } from "./internals.js";

const CUT_REPLY = { code: status.INTERNAL, details: "the replies ended inside a message" };
const CONNECTION_LOST = { code: status.UNAVAILABLE, details: "the server stopped, or the connection broke" };

/** The escapes of `#$&+,/:;=?@`, which `decodeURI` leaves as they are. */
const SKIPPED_ESCAPES = /%(?:2[346bcf]|3[abdf]|40)/gi;

export function correctAttempt(attempt: Attempt): void {
  const { http2Stream: stream, listener } = attempt;
  const { session } = stream;
  const report = listener.onReceiveStatus.bind(listener);
  let failure: { code: number; details: string } | undefined;

  stream.close = resetWithoutEnding;
  stream.prependListener("response", decodeSkippedEscapes);
  stream.prependListener("trailers", (trailers: IncomingHttpHeaders) => {
    decodeSkippedEscapes(trailers);
    failure = deferFailure(attempt, trailers);
  });
  listener.onReceiveStatus = (outcome) => {
    if (failure) report({ ...outcome, ...failure });
    else if (outcome.code === status.OK && isInsideMessage(attempt)) report({ ...outcome, ...CUT_REPLY });
    else if (isLost(outcome, session)) report({ ...outcome, ...CONNECTION_LOST });
    else report(outcome);
  };
}

/** Node resets the streams of a connection that is gone, and grpc-js reports the reset. gRPC prescribes UNAVAILABLE. */
function isLost({ code, rstCode }: AttemptStatus, session: Http2Session | undefined): boolean {
  if (rstCode === undefined || session === undefined) return false;
  if (code === status.CANCELLED) return session.closed || session.destroyed;
  return code === status.INTERNAL && session.destroyed;
}

/**
 * Cancels an unfinished upload with RST_STREAM alone. Node's `close` sends END_STREAM first, which tells the server that
 * the upload is whole. The reset's code is INTERNAL_ERROR, since after CANCEL a Node server still emits "end", and a
 * plain grpc-js handler takes that for the end of the upload. gRPC servers treat any reset as a cancellation.
 */
function resetWithoutEnding(this: ClientHttp2Stream, code?: number): void {
  if (code === constants.NGHTTP2_CANCEL && !this.writableEnded) this.destroy(new Error("the upload was cancelled"));
  else Object.getPrototypeOf(this).close.call(this, code);
}

/** Runs before grpc-js decodes the rest. Decoding after it would turn a literal `%2F`, sent as `%252F`, into a slash. */
function decodeSkippedEscapes(headers: IncomingHttpHeaders): void {
  const text = headers["grpc-message"];
  if (typeof text === "string") headers["grpc-message"] = text.replace(SKIPPED_ESCAPES, decodeURIComponent);
}

/**
 * grpc-js reports a failure at once, and drops the replies that it has yet to unzip or hand over. It reports OK only after
 * the last reply. So it is shown OK, and the real status is returned, to be reported in its place.
 */
function deferFailure(attempt: Attempt, trailers: IncomingHttpHeaders): { code: number; details: string } | undefined {
  const code = Number(trailers["grpc-status"] ?? status.OK);
  if (code === status.OK) return undefined;
  trailers["grpc-status"] = String(status.OK);
  const stream = attempt.http2Stream;
  // grpc-js now ends the stream, and a later request would fail the attempt before the replies are read.
  stream.write = () => false;
  // After a reset, the end of the replies that grpc-js waits for never comes.
  stream.once("close", () => stream.readableEnded || attempt.cancelWithStatus(code, ""));
  return { code, details: percentDecoded(String(trailers["grpc-message"] ?? "")) };
}

function percentDecoded(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    // gRPC asks that a malformed text be kept.
    return text;
  }
}
