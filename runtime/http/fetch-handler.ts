import type { Handler } from "../rpc/handler.js";
import { createPeer, type Peer } from "../rpc/peer.js";
import type { RequestOutline, WebRequest, WebResponse } from "./common/platform.js";
import { FetchExchange } from "./fetch-exchange.js";
import { dispatch } from "./server/dispatch.js";
import { createServer, type HttpHandlerOptions } from "./server/options.js";
import { webGzip } from "./web-gzip.js";

/** The options of `fetchHandler`. */
export interface FetchHandlerOptions extends HttpHandlerOptions {
  /**
   * Finds `context.peer`, which a `Request` does not hold: in a header that your own proxy sets, for example. In Bun
   * and Deno, the default is the address that the server passes as the handler's second argument.
   */
  readonly peer?: ((request: WebRequest) => Partial<Peer> | undefined) | undefined;
}

/** What `fetchHandler` returns. `info` is the second argument that Bun and Deno pass, which knows the caller. */
export interface FetchHandler {
  (request: WebRequest, info: unknown): Promise<WebResponse>;
  // Last, since Next.js checks the last signature of a route.
  (request: WebRequest): Promise<WebResponse>;
}

/** That second argument: Bun's server, or Deno's description of the connection. */
interface ConnectionInfo {
  requestIP?(request: WebRequest): { readonly address: string; readonly port: number } | null;
  readonly remoteAddr?: { readonly hostname?: string; readonly port?: number };
}

/**
 * Serves a handler as a function from `Request` to `Response`, for Next.js routes, Bun, Deno and workers. It speaks
 * Connect, in binary and JSON, and gRPC-Web.
 */
export function fetchHandler(handler: Handler, options: FetchHandlerOptions = {}): FetchHandler {
  const server = createServer(handler, options);
  const gzip = webGzip();
  return (request: WebRequest, info?: unknown) =>
    new Promise<WebResponse>((resolve, reject) => {
      const found = options.peer ? options.peer(request) : addressIn(info as ConnectionInfo | undefined, request);
      const peer = found && createPeer(found.address, found.port, found.certificate);
      dispatch(server, new FetchExchange(request as RequestOutline, peer, gzip, resolve)).catch(reject);
    });
}

function addressIn(info: ConnectionInfo | undefined, request: WebRequest): Partial<Peer> | undefined {
  if (typeof info?.requestIP === "function") return info.requestIP(request) ?? undefined;
  const remote = info?.remoteAddr;
  return remote && { address: remote.hostname, port: remote.port };
}
