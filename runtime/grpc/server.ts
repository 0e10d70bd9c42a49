import type { Metadata as GrpcMetadata, Server, ServerDuplexStream, sendUnaryData } from "@grpc/grpc-js";
import { RpcError } from "../rpc/error.js";
import { createHandler, type Handler, type HandlerOptions } from "../rpc/handler.js";
import { internalError } from "../rpc/serve.js";
import { type MethodDescriptor, type ServiceDescriptor, streamsRequests } from "../rpc/service.js";
import { asBuffer, fromGrpcMetadata, ownCopy, toGrpcMetadata, toStatus } from "./convert.js";
import { serverCallOf } from "./internals.js";
import { peerOfCall } from "./peer.js";
import { checkLastMessage, isNearDeadline, remainingMs, requestsOf } from "./requests.js";

/** What grpc-js passes, for all four kinds: `request` or the readable side, and a callback or the writable side. */
type Call = ServerDuplexStream<Uint8Array, Uint8Array> & { readonly request: Uint8Array };

const HANDLER_TYPES = {
  unary: "unary",
  serverStreaming: "serverStream",
  clientStreaming: "clientStream",
  bidiStreaming: "bidi",
} as const;

/** Serves what `createHandler` or `combineHandlers` returns on a grpc-js server, beside whatever else it serves. */
export function addService(server: Server, handler: Handler): void;
/** Serves an implementation on a grpc-js server, beside whatever else it serves. `options` are as for `createHandler`. */
export function addService<Implementation>(
  server: Server,
  service: ServiceDescriptor<Implementation>,
  implementation: NoInfer<Implementation>,
  options?: HandlerOptions,
): void;
export function addService(
  server: Server,
  served: Handler | ServiceDescriptor<unknown>,
  implementation?: unknown,
  options?: HandlerOptions,
): void {
  if ((implementation as Handler | undefined)?.$routes) {
    throw new TypeError("a handler knows its services: write addService(server, handler)");
  }
  const handler = "call" in served ? served : createHandler(served, implementation, options);
  for (const method of handler.methods) {
    const handle = (call: unknown, respond?: sendUnaryData<Uint8Array>): void => {
      void answer(handler, method, call as Call, respond);
    };
    if (!server.register(method.path, handle, asBuffer, ownCopy, HANDLER_TYPES[method.kind])) {
      throw new Error(`${method.path} is already served by this server`);
    }
  }
}

async function answer(
  handler: Handler,
  method: MethodDescriptor,
  call: Call,
  respond: sendUnaryData<Uint8Array> | undefined,
): Promise<void> {
  let wake: (() => void) | undefined;
  let iterator: AsyncIterator<Uint8Array> | undefined;
  // Closing the iterator of the replies cancels the call, and costs less than an AbortSignal.
  const cancel = (): void => {
    if (!isNearDeadline(call)) void iterator?.return?.();
    wake?.();
  };
  call.on("cancelled", cancel);
  if (!respond) call.on("drain", () => wake?.());
  try {
    let trailers: GrpcMetadata | undefined;
    let last: Uint8Array | undefined;
    const inner = serverCallOf(call);
    if (!streamsRequests(method)) checkLastMessage(inner);
    const replies = handler.call(method, streamsRequests(method) ? requestsOf(call, inner) : [call.request], {
      timeoutMs: remainingMs(call),
      metadata: fromGrpcMetadata(call.metadata),
      peer: peerOfCall(call, inner),
      onHeaders(headers) {
        if (headers.size > 0 || !respond) call.sendMetadata(toGrpcMetadata(headers));
      },
      onTrailers(metadata) {
        if (metadata.size > 0) trailers = toGrpcMetadata(metadata);
      },
    });
    iterator = replies[Symbol.asyncIterator]();
    for await (const reply of replies) {
      if (respond) last = reply;
      else if (!call.cancelled && !call.write(reply)) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
    if (call.cancelled) return;
    if (respond) respond(null, last, trailers);
    else call.end(trailers);
  } catch (error) {
    const status = toStatus(error instanceof RpcError ? error : internalError());
    if (respond) respond(status);
    else call.emit("error", status);
  } finally {
    call.off("cancelled", cancel);
  }
}
