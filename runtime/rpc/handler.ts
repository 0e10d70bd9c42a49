import { RpcError } from "./error.js";
import { type Implementation, invoke } from "./invoke.js";
import { checkedLimits, type DecodeLimits, HANDLER_MAX_VALUES } from "./limits.js";
import { assignMetadata } from "./metadata.js";
import { logError, routesOf } from "./routes.js";
import { serve } from "./serve.js";
import { type MethodDescriptor, type MethodName, methodsOf, type ServiceDescriptor } from "./service.js";
import type { Handler, HandlerCallOptions, Interceptor, Route, Stream, Transport } from "./transport.js";
import type { Validator } from "./validate.js";

export type { Handler };

/** The last argument of `createHandler` and `addService`. */
export interface HandlerOptions extends DecodeLimits {
  /** The first is the outermost. */
  readonly interceptors?: readonly Interceptor[] | undefined;
  /** Gets each exception that the client sees only as `INTERNAL`. The default writes it to `console.error`. */
  readonly onError?: ((error: unknown, method: MethodDescriptor) => void) | undefined;
  /**
   * Checks each request, as `OrdersValidator` from the `.zod.ts` does. A bad one never reaches the implementation: the
   * call fails with `INVALID_ARGUMENT`, and its details hold a `google.rpc.BadRequest`.
   */
  readonly validate?: Validator | undefined;
}

/** A route with the function that answers its calls. */
interface Target extends Route {
  call(requests: Stream<Uint8Array>, options: HandlerCallOptions): AsyncIterable<Uint8Array>;
}

/** Turns an implementation of `service` into a handler, which a server can serve and `createClient` can call. */
export function createHandler<Server>(
  service: ServiceDescriptor<Server>,
  implementation: NoInfer<Server>,
  handlerOptions: HandlerOptions = {},
): Handler {
  const { interceptors = [], onError = logError, validate, maxDepth, maxValues = HANDLER_MAX_VALUES } = handlerOptions;
  const methods = methodsOf(service);
  if (Object(implementation) !== implementation) {
    throw new TypeError(`the implementation of ${service.typeName} must be an object`);
  }
  if (validate !== undefined && (validate?.typeName !== service.typeName || !validate.violations)) {
    throw new TypeError(`validate must be the validator of ${service.typeName}, which its .zod.ts exports`);
  }
  const limits = checkedLimits({ maxDepth, maxValues });
  const routes = methods.map(([key, method]) => {
    const report = (error: unknown): void => {
      new Promise((resolve) => resolve(onError(error, method))).catch((thrown) => logError(thrown, method));
    };
    return { key, method, limits, report, validator: validate };
  });
  const direct = router(
    routes.map((route) => ({
      ...route,
      call(requests, options) {
        const target = (implementation as Record<string, Implementation | undefined>)[route.key];
        if (typeof target !== "function") return unimplemented(route.method);
        return serve(options, route.report, (context, lifetime) =>
          invoke(route, target.bind(implementation), requests, context, lifetime),
        );
      },
    })),
  );
  if (interceptors.length === 0) return direct;
  const chain = interceptors.reduceRight<Transport>((next, interceptor) => interceptor(next), direct);
  // The chain runs inside `serve` too, so that an interceptor's exceptions and delays count like the implementation's.
  return router(
    routes.map((route) => ({
      ...route,
      call: (requests, options) =>
        serve(options, route.report, (context, lifetime) =>
          chain.call(route.method, requests, {
            signal: context.signal,
            timeoutMs: lifetime.remainingMs,
            metadata: context.metadata,
            peer: context.peer,
            $context: context.$context,
            onHeaders: (headers) => assignMetadata(context.responseHeaders, headers),
            onTrailers: (trailers) => assignMetadata(context.responseTrailers, trailers),
          }),
        ),
    })),
  );
}

/** One handler for the services of several. Each keeps its own options. */
export function combineHandlers(...handlers: readonly Handler[]): Handler {
  return router(
    handlers.flatMap((handler) =>
      Array.from(
        routesOf(handler).values(),
        (route): Target => ({
          ...route,
          call: (requests, options) => handler.call(route.method, requests, options),
        }),
      ),
    ),
  );
}

function router(targets: readonly Target[]): Handler {
  const byPath = new Map<string, Target>();
  for (const target of targets) {
    if (byPath.has(target.method.path)) throw new Error(`${target.method.path} has two handlers`);
    byPath.set(target.method.path, target);
  }
  return {
    methods: targets.map(({ method }) => method),
    call(method: MethodName, requests: Stream<Uint8Array>, options: HandlerCallOptions = {}) {
      return byPath.get(`/${method.service}/${method.name}`)?.call(requests, options) ?? unimplemented(method);
    },
    $routes: byPath,
  };
}

// biome-ignore lint/correctness/useYield: the failure must come when the replies are read
async function* unimplemented({ service, name }: MethodName): AsyncIterable<never> {
  throw new RpcError("UNIMPLEMENTED", `/${service}/${name} is not implemented`);
}
