// One socket carries one call. Binary frames are its messages; text frames are JSON, and carry everything else.
import { on } from "node:events";
import { Metadata, type RpcCode, RpcError, type Stream } from "strictproto/runtime";
import type { WebSocket } from "ws";

type Pairs = [key: string, value: string][];

type ErrorFrame = { kind: "error"; code: RpcCode; message: string; metadata: Pairs; details: Pairs };

export type Frame =
  | Uint8Array
  | { kind: "open"; service: string; name: string; timeoutMs: number | undefined; metadata: Pairs }
  | { kind: "headers" | "trailers"; metadata: Pairs }
  | ErrorFrame
  | { kind: "end" };

/** Resolves when the frame is written, so that a slow reader holds the writer back. */
export function send(socket: WebSocket, frame: Frame): Promise<boolean> {
  const data = frame instanceof Uint8Array ? frame : JSON.stringify(frame);
  return new Promise((resolve) => socket.send(data, (error) => setImmediate(resolve, !error)));
}

export async function sendAll(socket: WebSocket, messages: Stream<Uint8Array>): Promise<void> {
  for await (const message of messages) if (!(await send(socket, message))) return;
  await send(socket, { kind: "end" });
}

/** The frames up to "end". `on` pauses the socket while too many wait. */
export function receive(socket: WebSocket): AsyncGenerator<Frame> {
  const events = on(socket, "message", { close: ["close"], highWaterMark: 64 });
  return (async function* () {
    for await (const [data, isBinary] of events) {
      // A copy, since the buffers of ws share memory with other messages.
      const frame: Frame = isBinary ? new Uint8Array(data) : JSON.parse(String(data));
      if ("kind" in frame && frame.kind === "end") return;
      yield frame;
    }
    throw new RpcError("UNAVAILABLE", "the socket closed");
  })();
}

export function toPairs(metadata: Metadata): Pairs {
  return [...metadata].map(([key, value]) => [
    key,
    typeof value === "string" ? value : Buffer.from(value).toString("hex"),
  ]);
}

export function fromPairs(pairs: Pairs): Metadata {
  return new Metadata(
    pairs.map(([key, value]) => [key, key.endsWith("-bin") ? Buffer.from(value, "hex") : value] as const),
  );
}

export function toErrorFrame({ code, message, metadata, details }: RpcError): ErrorFrame {
  const pairs: Pairs = details.map(({ typeUrl, value }) => [typeUrl, Buffer.from(value).toString("hex")]);
  return { kind: "error", code, message, metadata: toPairs(metadata), details: pairs };
}

export function fromErrorFrame(frame: ErrorFrame): RpcError {
  const details = frame.details.map(([typeUrl, value]) => ({ typeUrl, value: Buffer.from(value, "hex") }));
  return new RpcError(frame.code, frame.message, fromPairs(frame.metadata), { details });
}
