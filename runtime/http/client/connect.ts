import { assignMetadata, Metadata } from "../../rpc/metadata.js";
import type { MethodDescriptor } from "../../rpc/service.js";
import type { Transport, TransportOptions } from "../../rpc/transport.js";
import { encodeFrame, readFrames } from "../common/frames.js";
import { type HeaderList, toMetadata } from "../common/headers.js";
import { decodeEndStream, END_STREAM } from "../connect/end-stream.js";
import { errorFromJson, parseObject } from "../connect/errors.js";
import { encodeQuery } from "../connect/query.js";
import { finish, type HttpResponse, readMessages } from "./response.js";
import { type ClientProtocol, type FetchTransportOptions, fetchTransport } from "./transport.js";

/** The options of `connectTransport`. */
export interface ConnectTransportOptions extends FetchTransportOptions {
  /**
   * Sends unary methods with `idempotency_level = NO_SIDE_EFFECTS` as GET, which browsers and CDNs can cache. The
   * request then stands in the URL. One that is too long for a URL is still sent as POST.
   */
  readonly useGet?: boolean | undefined;
}

/** The form of messages on the wire, and the way to it from binary and back. */
export interface ClientEncoding {
  readonly name: "proto" | "json";
  request(message: Uint8Array, method: MethodDescriptor): Uint8Array;
  reply(message: Uint8Array, method: MethodDescriptor, options: TransportOptions): Uint8Array;
}

const BINARY: ClientEncoding = { name: "proto", request: (message) => message, reply: (message) => message };

/** The least that RFC 9110 asks servers and proxies to take. */
const LONGEST_URL = 8000;

const TRAILER_PREFIX = "trailer-";

/**
 * A transport for `createClient` that speaks Connect with binary messages, over `fetch`. It makes unary calls and reads
 * reply streams. In a browser, `baseUrl` may be relative, such as `"/api"`.
 */
export function connectTransport(
  baseUrl: string | { readonly href: string },
  options: ConnectTransportOptions = {},
): Transport {
  return fetchTransport(baseUrl, options, connectProtocol(BINARY, options));
}

export function connectProtocol(encoding: ClientEncoding, { useGet }: ConnectTransportOptions): ClientProtocol {
  const contentType = ({ kind }: MethodDescriptor): string =>
    `application/${kind === "unary" ? "" : "connect+"}${encoding.name}`;
  return {
    request(url, method, binary, timeoutMs) {
      const isUnary = method.kind === "unary";
      const message = encoding.request(binary, method);
      const headers: HeaderList = timeoutMs ? [["connect-timeout-ms", `${timeoutMs}`]] : [];
      if (useGet && isUnary && method.idempotency === "noSideEffects" && message.length < LONGEST_URL) {
        const withQuery = url + encodeQuery(encoding.name, message);
        if (withQuery.length <= LONGEST_URL) return { url: withQuery, headers };
      }
      headers.push(["content-type", contentType(method)], ["connect-protocol-version", "1"]);
      return { url, headers, body: isUnary ? message : encodeFrame(0, message) };
    },

    async *replies(response, method, options) {
      const convert = (message: Uint8Array): Uint8Array => encoding.reply(message, method, options);
      const headers = toMetadata(response.headers);
      options.onHeaders?.(new Metadata(headers));
      if (response.status !== 200 || response.mediaType !== contentType(method)) {
        const trailers = prefixedTrailers(response);
        const hasError = response.status !== 200 && response.mediaType === "application/json";
        // connect-es sends an error's metadata as plain headers, so the error gets both kinds.
        assignMetadata(headers, trailers);
        const json = hasError ? parseObject(await response.bytes()) : undefined;
        const error = errorFromJson(json, headers);
        if (error) return finish({ error, trailers }, options);
        throw response.unexpected(/^application\/(?:connect\+|proto$|json$)/, headers, json?.["message"]);
      }
      if (method.kind === "unary") {
        yield convert(await response.bytes());
        return options.onTrailers?.(prefixedTrailers(response));
      }
      const last = yield* readMessages(readFrames(response.chunks()), END_STREAM, convert);
      finish(last && decodeEndStream(last), options);
    },
  };
}

/** A unary response carries its trailers among its headers. */
function prefixedTrailers({ headers }: HttpResponse): Metadata {
  const prefixed = headers.filter(([name]) => name.startsWith(TRAILER_PREFIX));
  return toMetadata(prefixed.map(([name, value]) => [name.slice(TRAILER_PREFIX.length), value]));
}
