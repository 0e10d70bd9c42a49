import { MISSING } from "../wire/fault.js";
import type { ServerContext } from "./context.js";
import { cancelled, RpcError } from "./error.js";
import type { Lifetime } from "./lifetime.js";
import { type MethodDescriptor, streamsReplies, streamsRequests } from "./service.js";
import { single } from "./single.js";
import type { Stream } from "./transport.js";

export type Implementation = (input: unknown, context: ServerContext) => unknown;

/** Runs one method of an implementation, from bytes to bytes. A reply that is not streamed comes as a promise. */
export function invoke(
  method: MethodDescriptor,
  implementation: Implementation,
  requests: Stream<Uint8Array>,
  context: ServerContext,
  lifetime: Lifetime,
): Promise<Uint8Array> | AsyncIterable<Uint8Array> {
  const run = async (): Promise<unknown> => {
    if (streamsRequests(method)) return implementation(decodeAll(method, requests, lifetime), context);
    if (Array.isArray(requests) && requests.length === 1) return implementation(decode(method, requests[0]), context);
    return implementation(await single(decodeAll(method, requests, lifetime), method, "request"), context);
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
  method: MethodDescriptor,
  requests: Stream<Uint8Array>,
  lifetime: Lifetime,
): AsyncGenerator<unknown, void> {
  try {
    for await (const request of lifetime.read(requests)) yield decode(method, request);
  } catch (error) {
    const failure = error instanceof RpcError ? error : cancelled(error);
    lifetime.fail(failure);
    throw failure;
  }
}

function decode(method: MethodDescriptor, request: Uint8Array): unknown {
  try {
    return method.input.decode(request);
  } catch (error) {
    // By name: the message's type may come from another copy of the runtime.
    if ((error as Error | undefined)?.name !== "DecodeError") throw error;
    const { message } = error as Error;
    // gRPC prescribes INTERNAL for a request that does not parse.
    throw new RpcError(message.includes(MISSING) ? "INVALID_ARGUMENT" : "INTERNAL", message);
  }
}
