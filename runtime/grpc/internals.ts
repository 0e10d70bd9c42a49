// The private fields of grpc-js that this folder reads. grpc-js has no public way to a call's HTTP/2 stream, and a cut
// upload cannot be told from a whole one without it. Where a field is missing, calls work as plain grpc-js makes them.
import type { ClientHttp2Stream, ServerHttp2Stream } from "node:http2";
import { emitWarning } from "node:process";
import type { Channel, StatusObject } from "@grpc/grpc-js";

/** `StreamDecoder`, which splits a body into messages. */
interface Decoder {
  readonly readState: number;
}

/** `BaseServerInterceptingCall`, which lies below all of a server's interceptors. */
export interface ServerCall {
  readonly stream: ServerHttp2Stream;
  readonly decoder: Decoder;
  handler?: { readonly deserialize?: (bytes: Uint8Array) => unknown };
}

/** `rstCode` is set where the status was made from a reset, and not sent by the server. */
export type AttemptStatus = StatusObject & { readonly rstCode?: number };

/** `Http2SubchannelCall`: one attempt at a call. Retries make several. */
export interface Attempt {
  readonly http2Stream: ClientHttp2Stream;
  readonly decoder: Decoder;
  readonly listener: { onReceiveStatus(status: AttemptStatus): void };
  cancelWithStatus(code: number, details: string): void;
}

type Fields = Record<string, unknown> | null | undefined;

export function isInsideMessage({ decoder }: ServerCall | Attempt): boolean {
  return decoder.readState !== 0;
}

/** `call` is what grpc-js passes to a handler. */
export function serverCallOf(call: object): ServerCall | undefined {
  return serverCallBelow((call as Fields)?.["call"]);
}

/** `call` is what grpc-js passes to an interceptor. */
export function serverCallBelow(call: unknown): ServerCall | undefined {
  let layer = call as Fields;
  while (layer?.["nextCall"]) layer = layer["nextCall"] as Fields;
  if (isStream(layer?.["stream"]) && isDecoder(layer?.["decoder"])) return layer as unknown as ServerCall;
  warn("server");
  return undefined;
}

/** Runs `listener` with what the call's deserializer throws, before grpc-js answers INTERNAL without giving a reason. */
export function onUnreadableRequest(call: ServerCall, listener: (error: unknown) => void): void {
  const { handler } = call;
  const deserialize = handler?.deserialize;
  if (deserialize === undefined) return;
  call.handler = {
    ...handler,
    deserialize(bytes) {
      try {
        return deserialize(bytes);
      } catch (error) {
        listener(error);
        throw error;
      }
    },
  };
}

/** Runs `onAttempt` for each attempt on this channel, as soon as its stream exists and before anything is written. */
export function watchAttempts(channel: Channel, onAttempt: (attempt: Attempt) => void): void {
  const internal = (channel as unknown as Fields)?.["internalChannel"] as Fields;
  const create = internal?.["createLoadBalancingCall"];
  if (!internal || typeof create !== "function") {
    warn("client");
    return;
  }
  // The call gets its `child` later, when a connection is ready.
  const child: PropertyDescriptor & ThisType<{ $attempt: Fields }> = {
    get() {
      return this.$attempt;
    },
    set(attempt: Fields) {
      this.$attempt = attempt;
      if (isAttempt(attempt)) onAttempt(attempt);
      else if (attempt) warn("client");
    },
  };
  internal["createLoadBalancingCall"] = (...parameters: unknown[]): unknown => {
    const call = create.apply(internal, parameters);
    if (call.child === null) return Object.defineProperty(Object.assign(call, { $attempt: null }), "child", child);
    warn("client");
    return call;
  };
}

function isAttempt(attempt: Fields): attempt is Attempt & Fields {
  const hasListener = typeof (attempt?.["listener"] as Fields)?.["onReceiveStatus"] === "function";
  return hasListener && isStream(attempt?.["http2Stream"]) && isDecoder(attempt?.["decoder"]);
}

function isStream(value: unknown): boolean {
  return typeof (value as Fields)?.["close"] === "function" && "rstCode" in (value as object);
}

function isDecoder(value: unknown): boolean {
  return typeof (value as Fields)?.["readState"] === "number";
}

const warned = new Set<string>();

function warn(side: "client" | "server"): void {
  if (warned.has(side)) return;
  warned.add(side);
  emitWarning(
    `strictproto cannot reach the HTTP/2 streams of this @grpc/grpc-js ${side}, so a stream that is cut may look whole`,
    { code: "STRICTPROTO_GRPC_INTERNALS" },
  );
}
