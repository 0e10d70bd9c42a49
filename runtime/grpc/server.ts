import { setImmediate } from "node:timers/promises";
import type { Metadata as GrpcMetadata, Server, ServerDuplexStream, sendUnaryData } from "@grpc/grpc-js";
import { cancelled, deadlineExceeded, RpcError } from "../rpc/error.js";
import { createHandler, type Handler, type HandlerOptions } from "../rpc/handler.js";
import { Inbox } from "../rpc/inbox.js";
import { internalError } from "../rpc/serve.js";
import { type MethodDescriptor, type ServiceDescriptor, streamsRequests } from "../rpc/service.js";
import { asBuffer, fromGrpcMetadata, toGrpcMetadata, toStatus } from "./convert.js";

/** What grpc-js passes, for all four kinds: `request` or the readable side, and a callback or the writable side. */
type Call = ServerDuplexStream<Uint8Array, Uint8Array> & { readonly request: Uint8Array };

const HANDLER_TYPES = {
  unary: "unary",
  serverStreaming: "serverStream",
  clientStreaming: "clientStream",
  bidiStreaming: "bidi",
} as const;

/** grpc-js and clients report a deadline as a cancellation. One this near it is left to the handler's own timer. */
const NEAR_DEADLINE_MS = 20;

/** Serves an implementation on a grpc-js server, beside whatever else it serves. */
export function addService<Implementation>(
  server: Server,
  service: ServiceDescriptor<Implementation>,
  implementation: NoInfer<Implementation>,
  options?: HandlerOptions,
): void {
  const handler = createHandler(service, implementation, options);
  for (const method of handler.methods) {
    const handle = (call: unknown, respond?: sendUnaryData<Uint8Array>): void => {
      void answer(handler, method, call as Call, respond);
    };
    if (!server.register(method.path, handle, asBuffer, (bytes) => bytes, HANDLER_TYPES[method.kind])) {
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
  // Leaving the replies cancels the call, and costs less than a signal.
  const cancel = (): void => {
    if (remainingMs(call) > NEAR_DEADLINE_MS) void iterator?.return?.();
    wake?.();
  };
  call.on("cancelled", cancel);
  if (!respond) call.on("drain", () => wake?.());
  try {
    let trailers: GrpcMetadata | undefined;
    let last: Uint8Array | undefined;
    const replies = handler.call(method, streamsRequests(method) ? requestsOf(call) : [call.request], {
      timeoutMs: remainingMs(call),
      metadata: fromGrpcMetadata(call.metadata),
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

function remainingMs(call: Call): number {
  return Number(call.getDeadline()) - Date.now();
}

/** Not the stream's own iterator, which destroys the stream, and with it the replies that are still to be sent. */
async function* requestsOf(call: Call): AsyncGenerator<Uint8Array, void> {
  const inbox = new Inbox(() => call.resume());
  call.on("data", (request: Uint8Array) => inbox.push(request) || call.pause());
  call.on("end", () => inbox.close());
  call.on("close", () => inbox.close());
  for (let requests = await inbox.take(); requests.length > 0; requests = await inbox.take()) yield* requests;
  // A broken stream ends like a whole one, and is reported as cancelled only a moment later.
  await setImmediate();
  if (call.cancelled) throw remainingMs(call) > NEAR_DEADLINE_MS ? cancelled() : deadlineExceeded();
}
