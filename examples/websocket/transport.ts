import { once } from "node:events";
import { type Handler, RpcError, type Transport } from "strictproto/runtime";
import { WebSocket } from "ws";
import { fromErrorFrame, fromPairs, receive, send, sendAll, toErrorFrame, toPairs } from "./frames.js";

/** The client's end. `createClient` enforces deadlines, and aborts the signal when the caller gives up. */
export function webSocketTransport(url: string): Transport {
  return {
    async *call({ service, name }, requests, { signal, timeoutMs, metadata, onHeaders, onTrailers }) {
      const socket = new WebSocket(url).on("error", () => {});
      const hangUp = () => socket.terminate();
      signal?.addEventListener("abort", hangUp);
      try {
        await once(socket, "open");
        void send(socket, { kind: "open", service, name, timeoutMs, metadata: toPairs(metadata) });
        sendAll(socket, requests).catch(hangUp);
        for await (const frame of receive(socket)) {
          if (frame instanceof Uint8Array) yield frame;
          else if (frame.kind === "headers") onHeaders?.(fromPairs(frame.metadata));
          else if (frame.kind === "trailers") onTrailers?.(fromPairs(frame.metadata));
          else if (frame.kind === "error") throw fromErrorFrame(frame);
        }
      } catch (error) {
        throw error instanceof RpcError ? error : new RpcError("UNAVAILABLE", String(error));
      } finally {
        hangUp();
      }
    },
  };
}

/** The server's end. The handler routes, decodes, runs the implementation and hides its exceptions. */
export async function serveSocket(handler: Handler, socket: WebSocket): Promise<void> {
  const controller = new AbortController();
  socket.on("close", () => controller.abort()).on("error", () => {});
  const frames = receive(socket);
  async function* requests() {
    for await (const frame of frames) if (frame instanceof Uint8Array) yield frame;
  }
  try {
    const { value: open } = await frames.next();
    if (open?.kind !== "open") throw new RpcError("INTERNAL", 'a call begins with "open"');
    const replies = handler.call(open, requests(), {
      signal: controller.signal,
      timeoutMs: open.timeoutMs,
      metadata: fromPairs(open.metadata),
      onHeaders: (headers) => send(socket, { kind: "headers", metadata: toPairs(headers) }),
      onTrailers: (trailers) => send(socket, { kind: "trailers", metadata: toPairs(trailers) }),
    });
    await sendAll(socket, replies);
  } catch (error) {
    await send(socket, toErrorFrame(error instanceof RpcError ? error : new RpcError("INTERNAL", "a bad frame")));
  }
  socket.resume();
  socket.close();
}
