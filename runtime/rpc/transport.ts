import type { Metadata, MetadataInit } from "./metadata.js";
import type { MethodDescriptor } from "./service.js";
import type { Signal } from "./signal.js";

/** What `for await` can read: a generator of either kind, an array, a Node stream. */
export type Stream<T> = AsyncIterable<T> | Iterable<T>;

export type Awaitable<T> = T | PromiseLike<T>;

export interface CallOptions {
  /** Cancels the call. */
  readonly signal?: Signal | undefined;
  /** For the whole call, streams included. The server learns of it. */
  readonly timeoutMs?: number | undefined;
  readonly metadata?: MetadataInit | undefined;
  /** Runs before the first reply. */
  readonly onHeaders?: ((headers: Metadata) => void) | undefined;
  /** Runs after the last reply, also when the server fails the call. */
  readonly onTrailers?: ((trailers: Metadata) => void) | undefined;
}

export interface TransportOptions extends CallOptions {
  /** The call's own copy, which an interceptor may change. */
  readonly metadata: Metadata;
}

/** Carries calls of all four kinds: a side that does not stream is a stream of one message. */
export interface Transport {
  /**
   * Yields the encoded replies, and throws an `RpcError` if the call fails. The call is cancelled when `options.signal`
   * aborts or the reader leaves. A request that is not streamed comes in an array, so it can be sent again.
   */
  call(method: MethodDescriptor, requests: Stream<Uint8Array>, options: TransportOptions): AsyncIterable<Uint8Array>;
}

/** Wraps a transport, on the client or on the server. */
export type Interceptor = (next: Transport) => Transport;
