// The requests of a call on a grpc-js server. A stream of them that was cut throws, and never just ends.
import { setImmediate, setTimeout } from "node:timers/promises";
import type { ServerReadableStream } from "@grpc/grpc-js";
import { cancelled, deadlineExceeded, RpcError } from "../rpc/error.js";
import { Inbox } from "../rpc/inbox.js";
import { roundTrip } from "../rpc/ping.js";
import { isInsideMessage, type ServerCall } from "./internals.js";

type Call = ServerReadableStream<Uint8Array, Uint8Array>;

/** grpc-js and clients report a deadline as a cancellation. One this near it is left to the handler's own timer. */
const NEAR_DEADLINE_MS = 20;

/** Where no PING can be sent, how long a reset gets to arrive. That catches most cancelled uploads, but not all. */
const FALLBACK_WAIT_MS = 25;

export function remainingMs(call: Pick<Call, "getDeadline">): number {
  return Number(call.getDeadline()) - Date.now();
}

export function isNearDeadline(call: Pick<Call, "getDeadline">): boolean {
  return remainingMs(call) <= NEAR_DEADLINE_MS;
}

/** grpc-js takes a body that ends inside a message for one that ended before that message. */
export function checkLastMessage(inner: ServerCall | undefined): void {
  if (inner && isInsideMessage(inner)) throw new RpcError("INTERNAL", "the requests ended inside a message");
}

/** Not the stream's own iterator, which destroys the stream, and with it the replies that are still to be sent. */
export async function* requestsOf(call: Call, inner: ServerCall | undefined): AsyncGenerator<Uint8Array, void> {
  const inbox = new Inbox(() => call.resume());
  call.on("data", (request: Uint8Array) => inbox.push(request) || call.pause());
  call.on("end", () => inbox.close());
  call.on("close", () => inbox.close());
  if (call.destroyed) inbox.close();
  for (let requests = await inbox.take(); requests.length > 0; requests = await inbox.take()) yield* requests;
  await confirmEnd(call, inner);
}

/** Throws unless the client really has ended its requests. A broken stream ends like a whole one at first. */
async function confirmEnd(call: Call, inner: ServerCall | undefined): Promise<void> {
  if (call.cancelled || !(await staysOpen(inner)) || call.cancelled) {
    throw isNearDeadline(call) ? deadlineExceeded() : cancelled();
  }
  checkLastMessage(inner);
}

/** Whether the stream is still open once a reset that follows its end would have arrived. */
export async function staysOpen(inner: ServerCall | undefined): Promise<boolean> {
  if (inner === undefined) return setTimeout(FALLBACK_WAIT_MS, true);
  const { stream } = inner;
  if (stream.session === undefined || !(await roundTrip(stream.session))) return false;
  // The reset may be in the same read as the PING's answer, and behind it.
  await setImmediate();
  // The writable side has ended if grpc-js has failed the call itself, as for a message that is too large.
  return !stream.closed && !stream.destroyed && !stream.writableEnded;
}
