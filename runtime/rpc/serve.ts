import { Context, type ServerContext } from "./context.js";
import { detailsOf } from "./details.js";
import { RpcError } from "./error.js";
import { Lifetime, Replies } from "./lifetime.js";
import { assignMetadata, Metadata } from "./metadata.js";
import { codeNumber, detailsIn } from "./status.js";
import type { HandlerCallOptions } from "./transport.js";

type Respond = (context: ServerContext, lifetime: Lifetime) => Promise<Uint8Array> | AsyncIterable<Uint8Array>;

/** Runs `respond` with a new context, sends its headers and trailers, and hides any exception but an `RpcError`. */
export function serve(
  options: HandlerCallOptions,
  report: (error: unknown) => void,
  respond: Respond,
): AsyncIterable<Uint8Array> {
  const lifetime = new Lifetime((error) => {
    // Giving up with the signal's abort is how an implementation is meant to stop.
    if (!(error instanceof RpcError) && (error as Error | undefined)?.name !== "AbortError") report(error);
  });
  return new Replies(replies(options, report, respond, lifetime), lifetime);
}

async function* replies(
  options: HandlerCallOptions,
  report: (error: unknown) => void,
  respond: Respond,
  lifetime: Lifetime,
): AsyncGenerator<Uint8Array, void> {
  const headers = new Metadata();
  const trailers = new Metadata();
  let { onHeaders } = options;
  let failure: RpcError | undefined;
  const afterHeaders = (reply: Uint8Array): Uint8Array => {
    onHeaders?.(new Metadata(headers));
    onHeaders = undefined;
    return reply;
  };
  try {
    lifetime.start(options);
    const context = new Context(lifetime, options, headers, trailers);
    const response = respond(context, lifetime);
    if ("then" in response) {
      const reply = await lifetime.race(response);
      lifetime.check();
      yield afterHeaders(reply as Uint8Array);
    } else for await (const reply of lifetime.read(response)) yield afterHeaders(reply);
  } catch (error) {
    if (!(error instanceof RpcError)) report(error);
    failure = error instanceof RpcError ? error : internalError();
    assignMetadata(trailers, failure.metadata);
  } finally {
    lifetime.end();
  }
  // gRPC retries only calls that failed without headers.
  if (failure === undefined || headers.size > 0) onHeaders?.(headers);
  options.onTrailers?.(trailers);
  if (failure) throw asSeenByClient(failure, trailers);
}

/** A new error, so that a client in process learns no more than one across a network. */
function asSeenByClient(failure: RpcError, trailers: Metadata): RpcError {
  const own = detailsOf(failure);
  // An implementation may also have put an encoded google.rpc.Status into the trailers itself.
  const details = own.length > 0 ? own : detailsIn(trailers, codeNumber(failure.code));
  return new RpcError(failure.code, failure.message, trailers, { details });
}

/** What a client gets in place of an unexpected exception. */
export function internalError(): RpcError {
  return new RpcError("INTERNAL", "internal error");
}
