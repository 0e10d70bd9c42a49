import type { ServerContext } from "./context.js";
import { cancelled, RpcError } from "./error.js";
import type { Lifetime } from "./lifetime.js";
import { type DecodeLimits, requestFailure } from "./limits.js";
import { internalError } from "./serve.js";
import { type MethodDescriptor, streamsReplies, streamsRequests } from "./service.js";
import { single } from "./single.js";
import type { Stream } from "./transport.js";
import { type Validator, validateRequest } from "./validate.js";

/** A method, with what its handler demands of each request. */
export interface Endpoint {
  readonly method: MethodDescriptor;
  readonly limits: DecodeLimits;
  readonly validator: Validator | undefined;
}

export type Implementation = (input: unknown, context: ServerContext) => unknown;

/** Runs one method of an implementation, from bytes to bytes. A reply that is not streamed comes as a promise. */
export function invoke(
  endpoint: Endpoint,
  implementation: Implementation,
  requests: Stream<Uint8Array>,
  context: ServerContext,
  lifetime: Lifetime,
): Promise<Uint8Array> | AsyncIterable<Uint8Array> {
  const { method } = endpoint;
  const run = async (): Promise<unknown> => {
    if (streamsRequests(method)) return implementation(decodeAll(endpoint, requests, lifetime), context);
    if (Array.isArray(requests) && requests.length === 1) return implementation(decode(endpoint, requests[0]), context);
    return implementation(await single(decodeAll(endpoint, requests, lifetime), method, "request"), context);
  };
  return streamsReplies(method) ? encodeAll(method, run, lifetime) : run().then(method.output.encode);
}

async function* encodeAll(
  method: MethodDescriptor,
  run: () => Promise<unknown>,
  lifetime: Lifetime,
): AsyncGenerator<Uint8Array, void> {
  for await (const reply of lifetime.read((await run()) as Stream<unknown>)) yield method.output.encode(reply);
}

/** A bad or broken stream of requests fails the call, whatever the implementation makes of the exception. */
async function* decodeAll(
  endpoint: Endpoint,
  requests: Stream<Uint8Array>,
  lifetime: Lifetime,
): AsyncGenerator<unknown, void> {
  let isDecoding = false;
  try {
    for await (const bytes of lifetime.read(requests)) {
      isDecoding = true;
      const request = decode(endpoint, bytes);
      isDecoding = false;
      yield request;
    }
  } catch (error) {
    // An exception of a converter or a validator is the server's own, and goes to `onError`.
    if (isDecoding && !(error instanceof RpcError)) lifetime.onLateError(error);
    const failure = error instanceof RpcError ? error : isDecoding ? internalError() : cancelled(error);
    lifetime.fail(failure);
    throw failure;
  }
}

function decode({ method, limits, validator }: Endpoint, bytes: Uint8Array): unknown {
  let request: unknown;
  try {
    request = method.input.decode(bytes, limits);
  } catch (error) {
    throw requestFailure(error);
  }
  if (validator) validateRequest(validator, method, request);
  return request;
}
