import { RpcError } from "./error.js";
import { type Implementation, invoke } from "./invoke.js";
import { assignMetadata } from "./metadata.js";
import { serve } from "./serve.js";
import { type MethodDescriptor, type MethodName, methodsOf, type ServiceDescriptor } from "./service.js";
import { host } from "./signal.js";
import type { CallOptions, Interceptor, Stream, Transport } from "./transport.js";

/** A transport that ends in an implementation. It needs only a method's name, and throws only `RpcError`. */
export interface Handler extends Transport {
  readonly methods: readonly MethodDescriptor[];
  call(method: MethodName, requests: Stream<Uint8Array>, options?: CallOptions): AsyncIterable<Uint8Array>;
}

export interface HandlerOptions {
  /** The first is the outermost. */
  readonly interceptors?: readonly Interceptor[] | undefined;
  /** Gets each exception that the client sees only as `INTERNAL`. The default writes it to `console.error`. */
  readonly onError?: ((error: unknown, method: MethodDescriptor) => void) | undefined;
}

export function createHandler<Server>(
  service: ServiceDescriptor<Server>,
  implementation: NoInfer<Server>,
  { interceptors = [], onError = logError }: HandlerOptions = {},
): Handler {
  const keys = new Map(methodsOf(service).map(([key, method]) => [method, key]));
  if (Object(implementation) !== implementation) {
    throw new TypeError(`the implementation of ${service.typeName} must be an object`);
  }
  const reporter = (method: MethodDescriptor) => (error: unknown) => {
    new Promise((resolve) => resolve(onError(error, method))).catch((thrown) => logError(thrown, method));
  };
  const direct = route(keys, (method, key, requests, options) => {
    const target = (implementation as Record<string, Implementation | undefined>)[key];
    if (typeof target !== "function") return unimplemented(method);
    return serve(options, reporter(method), (context, lifetime) =>
      invoke(method, target.bind(implementation), requests, context, lifetime),
    );
  });
  if (interceptors.length === 0) return direct;
  const chain = interceptors.reduceRight<Transport>((next, interceptor) => interceptor(next), direct);
  // Served in their turn, so that an interceptor's own exceptions and delays are treated like the implementation's.
  return route(keys, (method, _key, requests, options) =>
    serve(options, reporter(method), (context, lifetime) =>
      chain.call(method, requests, {
        signal: context.signal,
        timeoutMs: lifetime.remainingMs,
        metadata: context.metadata,
        onHeaders: (headers) => assignMetadata(context.responseHeaders, headers),
        onTrailers: (trailers) => assignMetadata(context.responseTrailers, trailers),
      }),
    ),
  );
}

/** One handler for the services of several. */
export function combineHandlers(...handlers: readonly Handler[]): Handler {
  const owners = handlers.flatMap((handler) => handler.methods.map((method) => [method, handler] as const));
  return route(owners, (method, handler, requests, options) => handler.call(method, requests, options));
}

function route<Target>(
  targets: Iterable<readonly [MethodDescriptor, Target]>,
  call: (
    method: MethodDescriptor,
    target: Target,
    requests: Stream<Uint8Array>,
    options: CallOptions,
  ) => AsyncIterable<Uint8Array>,
): Handler {
  const routes = new Map<string, readonly [MethodDescriptor, Target]>();
  for (const [method, target] of targets) {
    if (routes.has(method.path)) throw new Error(`${method.path} has two handlers`);
    routes.set(method.path, [method, target]);
  }
  return {
    methods: Array.from(routes.values(), ([method]) => method),
    call(method: MethodName, requests: Stream<Uint8Array>, options: CallOptions = {}) {
      const found = routes.get(`/${method.service}/${method.name}`);
      return found ? call(found[0], found[1], requests, options) : unimplemented(method);
    },
  };
}

function unimplemented({ service, name }: MethodName): AsyncIterable<never> {
  const next = () => Promise.reject(new RpcError("UNIMPLEMENTED", `/${service}/${name} is not implemented`));
  return { [Symbol.asyncIterator]: () => ({ next }) };
}

function logError(error: unknown, method: MethodDescriptor): void {
  host.console.error(`${method.path} failed:`, error);
}
