import { cancelled, causedBy, RpcError } from "./error.js";
import { Lifetime, Replies } from "./lifetime.js";
import { checkedLimits, type DecodeLimits, replyFailure } from "./limits.js";
import { Metadata } from "./metadata.js";
import {
  type MethodDescriptor,
  methodsOf,
  type ServiceDescriptor,
  streamsReplies,
  streamsRequests,
} from "./service.js";
import { single } from "./single.js";
import type { CallOptions, Stream, Transport, TransportOptions } from "./transport.js";

/** The last argument of `createClient`: limits on each reply. */
export interface ClientOptions extends DecodeLimits {}

/**
 * A client with one function for each rpc of `service`, which calls through a transport or straight into a handler. The
 * functions work detached. A call that returns a stream begins when the stream is first read.
 */
export function createClient<Client>(
  service: ServiceDescriptor & { readonly $client?: Client },
  transport: Transport,
  clientOptions: ClientOptions = {},
): Client {
  const methods = methodsOf(service);
  if (typeof transport?.call !== "function") throw new TypeError("createClient needs a transport or a handler");
  const limits = checkedLimits(clientOptions);
  const functions = methods.map(([key, method]) => [
    key,
    (input: unknown, options?: CallOptions) => {
      const lifetime = new Lifetime();
      const replies = call(transport, method, input, options ?? {}, limits, lifetime);
      return streamsReplies(method) ? new Replies(replies, lifetime) : single(replies, method, "reply");
    },
  ]);
  return Object.fromEntries(functions);
}

/** Deadlines and cancellation are enforced here, so that they hold over any transport. */
async function* call(
  transport: Transport,
  method: MethodDescriptor,
  input: unknown,
  options: CallOptions,
  limits: DecodeLimits,
  lifetime: Lifetime,
): AsyncGenerator<unknown, void> {
  const metadata = new Metadata(options.metadata);
  try {
    lifetime.start(options);
    const requests = streamsRequests(method)
      ? encodeAll(method, input as Stream<unknown>, lifetime)
      : [encode(method, input)];
    const canBeCutShort =
      method.kind !== "unary" || (options.signal ?? lifetime.deadline ?? options.onHeaders) !== undefined;
    const passed: TransportOptions = {
      signal: canBeCutShort ? lifetime.signal : undefined,
      timeoutMs: lifetime.remainingMs,
      metadata,
      waitForReady: options.waitForReady,
      limits,
      onHeaders: guarded(options.onHeaders, lifetime),
      onTrailers: guarded(options.onTrailers, lifetime),
    };
    try {
      const replies = transport.call(method, requests, passed);
      for await (const reply of canBeCutShort ? lifetime.read(replies) : replies) {
        yield decode(method, reply, limits, lifetime);
      }
      lifetime.check();
    } catch (error) {
      if (lifetime.failure) throw lifetime.failure.error;
      throw error instanceof RpcError ? error : causedBy("UNKNOWN", error);
    }
  } finally {
    lifetime.end();
  }
}

/** What the caller's own stream throws cancels the call, and comes back to the caller as it is. */
async function* encodeAll(
  method: MethodDescriptor,
  requests: Stream<unknown>,
  lifetime: Lifetime,
): AsyncGenerator<Uint8Array, void> {
  try {
    for await (const request of lifetime.read(requests)) yield encode(method, request);
  } catch (error) {
    lifetime.fail(error);
    throw cancelled(error);
  }
}

function encode(method: MethodDescriptor, request: unknown): Uint8Array {
  try {
    return method.input.encode(request);
  } catch (error) {
    throw causedBy("INVALID_ARGUMENT", error);
  }
}

function decode(method: MethodDescriptor, reply: Uint8Array, limits: DecodeLimits, lifetime: Lifetime): unknown {
  try {
    return method.output.decode(reply, limits);
  } catch (error) {
    lifetime.fail(replyFailure(error));
    throw error;
  }
}

/** Makes an exception of the caller's callback fail the call. In a transport's event listener, it would end the process. */
function guarded(callback: CallOptions["onHeaders"], lifetime: Lifetime): CallOptions["onHeaders"] {
  if (callback === undefined) return undefined;
  return (metadata) => {
    try {
      if (!lifetime.ended) Promise.resolve(callback(metadata)).catch((error) => lifetime.fail(error));
    } catch (error) {
      lifetime.fail(error);
    }
  };
}
