// Runs one call: reads the requests, passes them to the handler, and sends its replies.
import { cancelled, RpcError } from "../../rpc/error.js";
import { Lifetime } from "../../rpc/lifetime.js";
import { Metadata } from "../../rpc/metadata.js";
import { internalError } from "../../rpc/serve.js";
import { streamsReplies, streamsRequests } from "../../rpc/service.js";
import { headerValue, toMetadata } from "../common/headers.js";
import { binaryToJson } from "../common/json.js";
import type { Gzip } from "./exchange.js";
import { GRPC } from "./protocols.js";
import { type Call, readRequest, readRequestStream, requestCompression } from "./requests.js";
import { acceptsGzip, createResponder, type Responder, SMALLEST_ZIPPED } from "./responder.js";

export async function serveCall(call: Call): Promise<void> {
  const { server, exchange, route, format } = call;
  const { method } = route;
  // The handler enforces the deadline while it runs. This lifetime ends the waits for a slow client.
  const lifetime = new Lifetime();
  let replies: AsyncIterator<Uint8Array> | undefined;
  let responder: Responder | undefined;
  let trailers: Metadata | undefined;
  let error: RpcError | undefined;
  // Leaving the replies cancels the call, and costs less than a signal.
  const leave = (): void => void replies?.return?.().catch(route.report);
  exchange.onDisconnect(() => {
    lifetime.fail(cancelled());
    leave();
  });
  try {
    const unzipper = requestCompression(call);
    const zipper = replyCompression(call, unzipper);
    const active = createResponder(server, exchange, format, zipper !== undefined);
    responder = active;
    lifetime.start({ timeoutMs: timeoutOf(call) });
    const metadata = toMetadata(exchange.headers);
    const requests = streamsRequests(method)
      ? reportingFailures(call, readRequestStream(call, unzipper))
      : ((await lifetime.race(readRequest(call, unzipper))) as Uint8Array[]);
    lifetime.check();
    const stream = server.handler.call(method, requests, {
      timeoutMs: lifetime.remainingMs,
      metadata,
      peer: exchange.peer,
      onHeaders(headers) {
        active.metadata = headers;
      },
      onTrailers(received) {
        trailers = received;
      },
    });
    replies = stream[Symbol.asyncIterator]();
    for (let step = await replies.next(); !step.done; step = await replies.next()) {
      const reply = format.isJson ? binaryToJson(method.output, step.value, server.registry) : step.value;
      const isZipped = zipper !== undefined && reply.length >= SMALLEST_ZIPPED;
      const drained = active.send(isZipped ? await zipper.compress(reply) : reply, isZipped);
      // If the wait is cut short, the next step says why.
      if (drained) await lifetime.race(drained).catch(() => {});
    }
  } catch (thrown) {
    leave();
    error = visibleFailure(call, thrown);
  }
  lifetime.end();
  responder ??= createResponder(server, exchange, format, false);
  try {
    responder.end({ error, trailers: error?.metadata ?? trailers ?? new Metadata() });
  } catch (thrown) {
    const failure = visibleFailure(call, thrown);
    responder.metadata = undefined;
    responder.end({ error: failure, trailers: failure.metadata });
  }
}

function timeoutOf({ exchange, format: { protocol } }: Call): number | undefined {
  const text = headerValue(exchange.headers, protocol.timeoutHeader);
  return text === undefined ? undefined : protocol.parseTimeout(text);
}

/** What zips large replies, if the client can read them. One that does not say so can read what it sent. */
function replyCompression({ exchange, format, route }: Call, unzipper: Gzip | undefined): Gzip | undefined {
  // grpc-js always offers gzip, but drops zipped replies that come just before an error.
  if (format.protocol === GRPC && streamsReplies(route.method) && !unzipper) return undefined;
  return (acceptsGzip(exchange.headers, format.protocol) ?? unzipper) ? exchange.gzip : undefined;
}

/** A handler takes any other exception from its requests for a cancellation, and would not report it. */
async function* reportingFailures(call: Call, requests: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  try {
    yield* requests;
  } catch (error) {
    throw visibleFailure(call, error);
  }
}

/** What the caller may learn of an exception. An unexpected one goes to the handler's `onError` instead. */
function visibleFailure({ route }: Call, thrown: unknown): RpcError {
  if (thrown instanceof RpcError) return thrown;
  route.report(thrown);
  return internalError();
}
