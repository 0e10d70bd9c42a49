import { type DecodeLimits, HANDLER_MAX_VALUES } from "./limits.js";
import type { MethodDescriptor } from "./service.js";
import type { Handler } from "./transport.js";

/** What a server must know of a method before it calls the handler, as when it reads a request in JSON. */
export interface Route {
  readonly method: MethodDescriptor;
  readonly limits: DecodeLimits;
}

/** By path, such as `/shop.v1.Orders/GetOrder`. A handler that was written by hand gets the default limits. */
export function routesOf(handler: Handler): Map<string, Route> {
  return new Map(
    handler.methods.map((method) => [
      method.path,
      { method, limits: handler.$limits?.get(method.path) ?? { maxValues: HANDLER_MAX_VALUES } },
    ]),
  );
}
