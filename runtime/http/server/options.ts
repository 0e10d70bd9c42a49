import type { Registry } from "../../registry.js";
import type { Handler } from "../../rpc/handler.js";
import { type Route, routesOf } from "../../rpc/routes.js";
import { show } from "../../wire/fault.js";
import { type CorsOptions, checkCors } from "./cors.js";

/** The options of `fetchHandler` and `nodeHandler`. */
export interface HttpHandlerOptions {
  /** The largest request message, both before and after unzipping. The default is 4 MiB. */
  readonly maxMessageBytes?: number | undefined;
  /** The path below which the services lie: with `"/api"`, a method is at `/api/shop.v1.Orders/GetOrder`. */
  readonly prefix?: string | undefined;
  /** Knows the types inside an `Any`, and the extensions, for calls in JSON. */
  readonly registry?: Registry | undefined;
  /** Lets pages of other origins call. Without it, no CORS header is sent. */
  readonly cors?: CorsOptions | undefined;
}

/** A handler with its checked options. */
export interface Server {
  readonly handler: Handler;
  /** By their paths, the prefix included. */
  readonly routes: ReadonlyMap<string, Route>;
  readonly maxMessageBytes: number;
  readonly registry: Registry | undefined;
  readonly cors: CorsOptions | undefined;
}

export function createServer(
  handler: Handler,
  { maxMessageBytes = 4 << 20, prefix = "", registry, cors }: HttpHandlerOptions,
): Server {
  if (typeof handler?.call !== "function" || !Array.isArray(handler.methods)) {
    throw new TypeError("the first argument must be what createHandler or combineHandlers returns");
  }
  if (typeof maxMessageBytes !== "number" || !(maxMessageBytes >= 1)) {
    throw new TypeError(`maxMessageBytes must be a positive number, not ${show(maxMessageBytes)}`);
  }
  if (typeof prefix !== "string" || /[?#]|:\/\//.test(prefix)) {
    throw new TypeError(`prefix must be a path such as "/api", not ${show(prefix)}`);
  }
  if (cors !== undefined) checkCors(cors);
  const start = `/${prefix}/`.replace(/\/+/g, "/").slice(0, -1);
  const routes = new Map(Array.from(routesOf(handler), ([path, route]) => [start + path, route]));
  return { handler, routes, maxMessageBytes: Math.floor(maxMessageBytes), registry, cors };
}

/** Splits a request's target into its path and its query, without the question mark. */
export function splitTarget(target: string): [path: string, query: string] {
  const mark = target.indexOf("?");
  return mark < 0 ? [target, ""] : [target.slice(0, mark), target.slice(mark + 1)];
}
