import type { ContextValues } from "./context-key.js";
import type { DecodeLimits } from "./limits.js";
import type { Metadata, MetadataInit } from "./metadata.js";
import type { Peer } from "./peer.js";
import type { MethodDescriptor, MethodName } from "./service.js";
import type { Signal } from "./signal.js";

/** What `for await` can read: a generator of either kind, an array, a Node stream. */
export type Stream<T> = AsyncIterable<T> | Iterable<T>;

/** A value, or a promise of it. */
export type Awaitable<T> = T | PromiseLike<T>;

/** The last argument of each function of a client. */
export interface CallOptions {
  /** Cancels the call. */
  readonly signal?: Signal | undefined;
  /** For the whole call, streams included. The server learns of it. */
  readonly timeoutMs?: number | undefined;
  /** Sent to the server as the request's headers. */
  readonly metadata?: MetadataInit | undefined;
  /** While the server cannot be reached, waits until the deadline or `signal` instead of failing with `UNAVAILABLE`. */
  readonly waitForReady?: boolean | undefined;
  /** Runs before the first reply. */
  readonly onHeaders?: ((headers: Metadata) => void) | undefined;
  /** Runs after the last reply, also when the server fails the call. */
  readonly onTrailers?: ((trailers: Metadata) => void) | undefined;
}

/** What a server tells a handler about a call. */
export interface HandlerCallOptions extends CallOptions {
  /** On a server: who is calling. */
  readonly peer?: Peer | undefined;
  /** What context keys have set. */
  readonly $context?: ContextValues | undefined;
}

/** What a transport or an interceptor gets with each call. To change some, pass on `{ ...options, timeoutMs }`. */
export interface TransportOptions extends HandlerCallOptions {
  /** On a client: the limits given to `createClient`, for a transport that decodes replies itself, as from JSON. */
  readonly limits?: DecodeLimits | undefined;
  /** The call's own copy, which an interceptor may change. */
  readonly metadata: Metadata;
}

/** Carries calls of all four kinds: a side that does not stream is a stream of one message. */
export interface Transport {
  /**
   * Yields the encoded replies, and throws an `RpcError` if the call fails. The call is cancelled when `options.signal`
   * aborts or the caller stops reading the replies. A request that is not streamed comes in an array, so it can be sent again.
   */
  call(method: MethodDescriptor, requests: Stream<Uint8Array>, options: TransportOptions): AsyncIterable<Uint8Array>;
}

/** The server side: a transport that calls a service implementation directly. It needs only a method's name, and throws only `RpcError`. */
export interface Handler extends Transport {
  readonly methods: readonly MethodDescriptor[];
  call(method: MethodName, requests: Stream<Uint8Array>, options?: HandlerCallOptions): AsyncIterable<Uint8Array>;
  /** By path. Servers read it through `routesOf`. */
  readonly $routes?: ReadonlyMap<string, Route>;
}

/** A method with its handler's options, for a server that converts messages itself, as from JSON. */
export interface Route {
  readonly method: MethodDescriptor;
  readonly limits: DecodeLimits;
  /** Passes an exception to the handler's `onError`. It never throws. */
  readonly report: (error: unknown) => void;
}

/** Wraps a transport, on the client or on the server. */
export type Interceptor = (next: Transport) => Transport;
