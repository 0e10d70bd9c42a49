// What Connect and gRPC-Web clients share: one `fetch` for each call, within the call's lifetime.
import { RpcError } from "../../rpc/error.js";
import { Lifetime, Replies } from "../../rpc/lifetime.js";
import { type MethodDescriptor, streamsRequests } from "../../rpc/service.js";
import { single } from "../../rpc/single.js";
import type { Stream, Transport, TransportOptions } from "../../rpc/transport.js";
import { type HeaderList, toHeaders } from "../common/headers.js";
import { type Fetch, type FetchInit, host } from "../common/platform.js";
import { HttpResponse, networkFailure } from "./response.js";
import { backOff, isSafeToRepeat } from "./wait-for-ready.js";

/** What all transports on `fetch` take. */
export interface FetchTransportOptions {
  /**
   * Replaces the global `fetch`. Wrap it to set other options, as in
   * `(url, init) => fetch(url, { ...init, credentials: "include" })`.
   */
  readonly fetch?: Fetch | undefined;
}

/** A request without a body is a GET. */
export interface HttpRequest {
  readonly url: string;
  readonly headers: HeaderList;
  readonly body?: Uint8Array;
}

export interface ClientProtocol {
  /** `timeoutMs` is whole and positive. */
  request(url: string, method: MethodDescriptor, message: Uint8Array, timeoutMs: number | undefined): HttpRequest;
  /** Yields the replies in binary, reports headers and trailers, and throws the call's error. */
  replies(response: HttpResponse, method: MethodDescriptor, options: TransportOptions): AsyncIterable<Uint8Array>;
}

export function fetchTransport(
  baseUrl: string | { readonly href: string },
  { fetch }: FetchTransportOptions,
  protocol: ClientProtocol,
): Transport {
  const href = typeof baseUrl === "string" ? baseUrl : baseUrl?.href;
  if (typeof href !== "string" || /^[\w.-]+:\d/.test(href)) {
    throw new TypeError('a transport needs a base URL, such as "https://example.com/api"');
  }
  const base = href.replace(/\/+$/, "");

  async function send(
    method: MethodDescriptor,
    requests: Stream<Uint8Array>,
    options: TransportOptions,
    lifetime: Lifetime,
  ): Promise<HttpResponse> {
    const message = await single(lifetime.read(requests), method, "request");
    for (let attempt = 0; ; attempt++) {
      lifetime.check();
      const { remainingMs } = lifetime;
      const timeoutMs = remainingMs === undefined ? undefined : Math.max(remainingMs, 1);
      const { url, headers, body } = protocol.request(base + method.path, method, message, timeoutMs);
      const init: FetchInit = {
        method: body ? "POST" : "GET",
        headers: join([...toHeaders(options.metadata), ...headers]),
        // A redirect to a login page would turn the call into a GET, whose answer can pass for a reply.
        redirect: "manual",
      };
      if (body) init.body = body as NonNullable<FetchInit["body"]>;
      // Only where it is needed: under jsdom, Node's `fetch` may refuse the window's kind of signal.
      if (options.signal || timeoutMs || method.kind !== "unary") init.signal = lifetime.signal;
      try {
        // Looked up now, so that a later polyfill or mock counts, and called without `this`, which browsers demand.
        return new HttpResponse(await (fetch ?? host.fetch)(url, init), lifetime);
      } catch (error) {
        if (!options.waitForReady || !isSafeToRepeat(method, error)) throw networkFailure(error);
        await backOff(attempt, lifetime);
      }
    }
  }

  async function* replies(
    method: MethodDescriptor,
    requests: Stream<Uint8Array>,
    options: TransportOptions,
    lifetime: Lifetime,
  ): AsyncGenerator<Uint8Array, void> {
    try {
      if (streamsRequests(method)) {
        throw new RpcError("UNIMPLEMENTED", `${method.path} streams its requests, which fetch cannot do: use gRPC`);
      }
      lifetime.start(options);
      const response = await lifetime.race(send(method, requests, options, lifetime));
      yield* lifetime.read(protocol.replies(response as HttpResponse, method, options));
    } catch (error) {
      // This aborts a response that is still arriving.
      lifetime.fail(error);
      throw error;
    } finally {
      lifetime.end();
    }
  }

  return {
    call(method, requests, options) {
      const lifetime = new Lifetime();
      return new Replies(replies(method, requests, options, lifetime), lifetime);
    },
  };
}

/** A plain object, so that a wrapper of `fetch` can spread it. */
function join(headers: HeaderList): Record<string, string> {
  const joined = new Map<string, string>();
  for (const [name, value] of headers) {
    const separator = name === "cookie" ? "; " : ", ";
    joined.set(name, joined.has(name) ? joined.get(name) + separator + value : value);
  }
  return Object.fromEntries(joined);
}
