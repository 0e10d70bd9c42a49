import type { ContextValues } from "./context-key.js";
import type { Lifetime } from "./lifetime.js";
import { Metadata } from "./metadata.js";
import type { Peer } from "./peer.js";
import type { Signal } from "./signal.js";
import type { HandlerCallOptions } from "./transport.js";

/** The second argument of each method of an implementation. */
export interface ServerContext {
  /** Aborts when the call is cancelled and at the deadline. Its reason is an `RpcError`. */
  readonly signal: Signal;
  /** When the caller stops waiting, if it set a timeout. */
  readonly deadline: Date | undefined;
  /** What the client sent. */
  readonly metadata: Metadata;
  /** Sent before the first reply. */
  readonly responseHeaders: Metadata;
  /** Sent at the end, also of a call that fails. */
  readonly responseTrailers: Metadata;
  /** Who is calling. It is `undefined` in process, and where the platform does not tell, as under `fetchHandler`. */
  readonly peer?: Peer | undefined;
  /** What context keys have set. */
  readonly $context?: ContextValues | undefined;
}

/**
 * The getter of `context.signal`. It is an own property, so that `{ ...context }` keeps it. All contexts share this one
 * function, since a closure for each call slows down the garbage collector.
 */
const SIGNAL = {
  enumerable: true,
  get(this: Context): Signal {
    return this.$lifetime.signal;
  },
};

export class Context implements ServerContext {
  declare readonly signal: Signal;
  readonly deadline: Date | undefined;
  readonly metadata: Metadata;
  readonly responseHeaders: Metadata;
  readonly responseTrailers: Metadata;
  readonly peer: Peer | undefined;
  readonly $context: ContextValues | undefined;
  readonly $lifetime: Lifetime;

  constructor(lifetime: Lifetime, options: HandlerCallOptions, responseHeaders: Metadata, responseTrailers: Metadata) {
    this.deadline = lifetime.deadline === undefined ? undefined : new Date(lifetime.deadline);
    this.metadata = new Metadata(options.metadata);
    this.responseHeaders = responseHeaders;
    this.responseTrailers = responseTrailers;
    this.peer = options.peer;
    this.$context = options.$context;
    this.$lifetime = lifetime;
    Object.defineProperty(this, "signal", SIGNAL);
  }
}
