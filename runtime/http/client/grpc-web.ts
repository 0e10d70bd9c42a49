import type { Transport } from "../../rpc/transport.js";
import { encodeFrame, readFrames } from "../common/frames.js";
import { type HeaderList, headerValue, toMetadata } from "../common/headers.js";
import { formatGrpcTimeout } from "../grpc/timeout.js";
import { decodeTrailerFrame, outcomeFromTrailers, TRAILERS } from "../grpc/trailers.js";
import { finish, readMessages } from "./response.js";
import { type ClientProtocol, type FetchTransportOptions, fetchTransport } from "./transport.js";

const GRPC_WEB: ClientProtocol = {
  request(url, _method, message, timeoutMs) {
    const headers: HeaderList = [
      ["content-type", "application/grpc-web+proto"],
      ["x-grpc-web", "1"],
    ];
    if (timeoutMs) headers.push(["grpc-timeout", formatGrpcTimeout(timeoutMs)]);
    return { url, headers, body: encodeFrame(0, message) };
  },

  async *replies(response, _method, options) {
    const { status, mediaType, headers } = response;
    // A call without replies may have its trailers in the headers, and no body: gRPC's "Trailers-Only".
    const early = headerValue(headers, "grpc-status") === undefined ? undefined : outcomeFromTrailers(headers);
    if (early?.error) return finish(early, options);
    if (status !== 200 || !/^application\/grpc-web(?:\+proto)?$/.test(mediaType)) {
      throw response.unexpected(/^application\/grpc-web/, toMetadata(headers));
    }
    options.onHeaders?.(toMetadata(headers));
    let hasReplies = false;
    const last = yield* readMessages(readFrames(response.chunks()), TRAILERS, (message) => {
      hasReplies = true;
      return message;
    });
    // A status that came before the replies cannot vouch that all of them arrived.
    finish(last ? decodeTrailerFrame(last) : hasReplies ? undefined : early, options);
  },
};

/**
 * A transport for `createClient` that speaks gRPC-Web with binary messages, over `fetch`, as Envoy and other proxies
 * in front of gRPC servers do. It makes unary calls and reads reply streams.
 */
export function grpcWebTransport(
  baseUrl: string | { readonly href: string },
  options: FetchTransportOptions = {},
): Transport {
  return fetchTransport(baseUrl, options, GRPC_WEB);
}
