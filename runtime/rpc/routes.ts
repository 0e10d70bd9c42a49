import { HANDLER_MAX_VALUES } from "./limits.js";
import type { MethodDescriptor } from "./service.js";
import { host } from "./signal.js";
import type { Handler, Route } from "./transport.js";

export type { Route };

/** By path, such as `/shop.v1.Orders/GetOrder`. A handler that was written by hand gets the default options. */
export function routesOf(handler: Handler): Map<string, Route> {
  return new Map(
    handler.methods.map((method) => [method.path, handler.$routes?.get(method.path) ?? defaultRoute(method)]),
  );
}

function defaultRoute(method: MethodDescriptor): Route {
  return { method, limits: { maxValues: HANDLER_MAX_VALUES }, report: (error) => logError(error, method) };
}

/** The default of the option `onError`. */
export function logError(error: unknown, method: MethodDescriptor): void {
  host.console.error(`${method.path} failed:`, error);
}
