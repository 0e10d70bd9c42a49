import type { Lifetime } from "./lifetime.js";
import type { Metadata } from "./metadata.js";
import type { Signal } from "./signal.js";

export interface ServerContext {
  /** Aborts when the call is cancelled and at the deadline. Its reason is an `RpcError`. */
  readonly signal: Signal;
  readonly deadline: Date | undefined;
  /** What the client sent. */
  readonly metadata: Metadata;
  /** Sent before the first reply. */
  readonly responseHeaders: Metadata;
  /** Sent at the end, also of a call that fails. */
  readonly responseTrailers: Metadata;
}

/** On the context itself, so that a spread keeps it, and shared, since a getter for each call is slow to collect. */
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
  readonly $lifetime: Lifetime;

  constructor(lifetime: Lifetime, metadata: Metadata, responseHeaders: Metadata, responseTrailers: Metadata) {
    this.deadline = lifetime.deadline === undefined ? undefined : new Date(lifetime.deadline);
    this.metadata = metadata;
    this.responseHeaders = responseHeaders;
    this.responseTrailers = responseTrailers;
    this.$lifetime = lifetime;
    Object.defineProperty(this, "signal", SIGNAL);
  }
}
