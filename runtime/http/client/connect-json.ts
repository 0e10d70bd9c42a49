import type { Registry } from "../../registry.js";
import { causedBy, RpcError } from "../../rpc/error.js";
import { replyFailure, requestFailure } from "../../rpc/limits.js";
import type { Transport } from "../../rpc/transport.js";
import { binaryToJson, jsonToBinary } from "../common/json.js";
import { type ClientEncoding, type ConnectTransportOptions, connectProtocol } from "./connect.js";
import { fetchTransport } from "./transport.js";

/** The options of `connectJsonTransport`. */
export interface ConnectJsonTransportOptions extends ConnectTransportOptions {
  /** Knows the types inside an `Any`, and the extensions. */
  readonly registry?: Registry | undefined;
}

/**
 * Like `connectTransport`, but with messages in JSON, which a browser's network panel can show. It is slower, and adds
 * the JSON reader and writer to a bundle.
 */
export function connectJsonTransport(
  baseUrl: string | { readonly href: string },
  options: ConnectJsonTransportOptions = {},
): Transport {
  const { registry } = options;
  const json: ClientEncoding = {
    name: "json",
    request(message, { input }) {
      try {
        return binaryToJson(input, message, registry);
      } catch (error) {
        const failure = requestFailure(error);
        throw failure instanceof RpcError ? failure : causedBy("INVALID_ARGUMENT", error);
      }
    },
    reply(message, { output }, { limits }) {
      try {
        return jsonToBinary(output, message, registry, limits);
      } catch (error) {
        throw replyFailure(error);
      }
    },
  };
  return fetchTransport(baseUrl, options, connectProtocol(json, options));
}
