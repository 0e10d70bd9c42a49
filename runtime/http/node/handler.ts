import type { Handler } from "../../rpc/handler.js";
import type { Route } from "../../rpc/routes.js";
import { dispatch } from "../server/dispatch.js";
import { createServer, type HttpHandlerOptions, splitTarget } from "../server/options.js";
import { NodeExchange, type NodeRequest, type NodeResponse } from "./exchange.js";

/** What `nodeHandler` returns. If there is a `next`, as in Express, it gets the requests that name no method. */
export type NodeHandler = (request: NodeRequest, response: NodeResponse, next?: () => void) => void;

/**
 * Serves a handler as a request listener for `node:http`, `node:https` and `node:http2`, or as Express middleware. It
 * speaks Connect, in binary and JSON, and gRPC-Web. On HTTP/2 it also speaks gRPC.
 */
export function nodeHandler(handler: Handler, options: HttpHandlerOptions = {}): NodeHandler {
  const server = createServer(handler, options);
  const routeOf = (target: string): Route | undefined => server.routes.get(splitTarget(target)[0]);
  return (request, response, next) => {
    // Express takes the path of `app.use(path, …)` off the URL. A prefix that repeats that path works too.
    const { url = "", originalUrl } = request as { url?: string; originalUrl?: string };
    const target = originalUrl && routeOf(originalUrl) ? originalUrl : url;
    if (typeof next === "function" && !routeOf(target)) return next();
    // This fails only if other code has already answered the request.
    dispatch(server, new NodeExchange(request, response, target)).catch((error) => {
      routeOf(target)?.report(error);
      response.destroy();
    });
  };
}
