/** An interceptor's `options`, or an implementation's `context`. */
export interface ContextHolder {
  readonly metadata: unknown;
  /** What context keys have set. */
  readonly $context?: ContextValues | undefined;
}

export type ContextValues = ReadonlyMap<object, unknown>;

/** Names a value of type `T` that belongs to one call on a server. The value never crosses the network. */
export interface ContextKey<T> {
  readonly name: string;
  /** Sets the value on an interceptor's `options`, or on a `context` that a test has built, and returns that object. */
  readonly set: <Holder extends ContextHolder>(holder: Holder, value: T) => Holder;
  /** The value in a `context` or in a later interceptor's `options`, or `undefined` if none was set. */
  readonly get: (holder: ContextHolder) => T | undefined;
  /** As `get`, but throws if no value was set. The call then fails with `INTERNAL`, and `onError` gets the key's name. */
  readonly require: (holder: ContextHolder) => T;
}

/**
 * A key for a value that a server's interceptor sets and the implementation reads, such as the signed-in user:
 * `user.set(options, found)`, then `user.get(context)`. `name` is for error messages; two keys never share a value.
 */
export function contextKey<T>(name: string): ContextKey<T> {
  const key: ContextKey<T> = {
    name,
    // A new map, so that an earlier copy of the options, as a retry keeps one, stays as it was.
    set: (holder, value) => Object.assign(holder, { $context: new Map(holder.$context).set(key, value) }),
    get: (holder) => holder.$context?.get(key) as T | undefined,
    require(holder) {
      if (!holder.$context?.has(key)) throw new Error(`no interceptor has set the context key "${name}"`);
      return key.get(holder) as T;
    },
  };
  return key;
}
