// From a request's body or query to the binary messages that a handler takes.
import { RpcError } from "../../rpc/error.js";
import { requestFailure } from "../../rpc/limits.js";
import type { Route } from "../../rpc/routes.js";
import { readAll, tooLarge } from "../common/bytes.js";
import { COMPRESSED, malformed, readFrames } from "../common/frames.js";
import { headerValue } from "../common/headers.js";
import { jsonToBinary } from "../common/json.js";
import { messageInQuery, queryParameter } from "../connect/query.js";
import { decodeWebText } from "../grpc/web-text.js";
import type { Exchange, Gzip } from "./exchange.js";
import type { Server } from "./options.js";
import { CONNECT_UNARY, type Format } from "./protocols.js";

/** A request that names a method in a format that fits it. */
export interface Call {
  readonly server: Server;
  readonly exchange: Exchange;
  readonly route: Route;
  readonly format: Format;
  /** Set for a GET. */
  readonly query: string | undefined;
}

/** What unzips the request's messages, if they are zipped. Throws for any other compression. */
export function requestCompression({ exchange, format, query }: Call): Gzip | undefined {
  const { headers, gzip } = exchange;
  const { encodingHeader } = format.protocol;
  if (format.protocol !== CONNECT_UNARY && !isIdentity(headerValue(headers, "content-encoding"))) {
    throw new RpcError(
      "UNIMPLEMENTED",
      `${format.contentType} is compressed by ${encodingHeader}, not content-encoding`,
    );
  }
  const name = query === undefined ? headerValue(headers, encodingHeader) : queryParameter(query, "compression");
  if (isIdentity(name)) return undefined;
  if (gzip && name?.toLowerCase() === "gzip") return gzip;
  throw new RpcError(
    "UNIMPLEMENTED",
    `the compression "${name}" is not supported: use ${gzip ? "gzip or " : ""}identity`,
  );
}

function isIdentity(compression: string | undefined): boolean {
  return !compression || compression.toLowerCase() === "identity";
}

/** The request of a method that takes one. If a client sent none or several, the handler says so. */
export async function readRequest(call: Call, gzip: Gzip | undefined): Promise<Uint8Array[]> {
  const messages: Uint8Array[] = [];
  if (call.format.protocol === CONNECT_UNARY) {
    const message = await readBareMessage(call);
    // The protocol forbids unzipping an empty message.
    messages.push(gzip && message.length > 0 ? await unzip(call, gzip, message) : message);
  } else for await (const message of readFramed(call, gzip, true)) if (messages.push(message) > 1) break;
  return call.format.isJson ? convertedWhenRead(call, messages) : messages;
}

/** Interceptors come before any decoding, so that one which refuses a caller spares the server that work. */
function convertedWhenRead(call: Call, messages: readonly Uint8Array[]): Uint8Array[] {
  const converted: Uint8Array[] = [];
  for (const [index, json] of messages.entries()) {
    let binary: Uint8Array | undefined;
    Object.defineProperty(converted, index, { enumerable: true, get: () => (binary ??= toBinary(call, json)) });
  }
  return converted;
}

export function readRequestStream(call: Call, gzip: Gzip | undefined): AsyncIterable<Uint8Array> {
  const messages = readFramed(call, gzip, false);
  return call.format.isJson ? convertEach(call, messages) : messages;
}

async function* convertEach(call: Call, messages: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  for await (const json of messages) yield toBinary(call, json);
}

async function* readFramed(call: Call, gzip: Gzip | undefined, isSingle: boolean): AsyncGenerator<Uint8Array, void> {
  const { format } = call;
  const body = call.exchange.body(isSingle);
  const frames = readFrames(format.isText ? decodeWebText(body) : body, (length) => checkLength(call, length));
  for await (const { flags, data } of frames) {
    if (flags === 0) yield data;
    else if (flags !== COMPRESSED) throw malformed(`a frame has the unexpected flags ${flags}`);
    else if (gzip) yield data.length > 0 ? await unzip(call, gzip, data) : data;
    else throw malformed(`a message is compressed, but ${format.protocol.encodingHeader} does not say how`);
  }
}

function readBareMessage(call: Call): Uint8Array | Promise<Uint8Array> {
  const { exchange, query, server } = call;
  if (query !== undefined) {
    const message = messageInQuery(query);
    checkLength(call, message.length);
    return message;
  }
  checkLength(call, Number(headerValue(exchange.headers, "content-length")));
  return readAll(exchange.body(false), server.maxMessageBytes);
}

function checkLength({ server }: Call, length: number): void {
  if (length > server.maxMessageBytes) throw tooLarge(server.maxMessageBytes);
}

async function unzip({ server, format }: Call, gzip: Gzip, message: Uint8Array): Promise<Uint8Array> {
  try {
    return await gzip.decompress(message, server.maxMessageBytes);
  } catch (error) {
    if (error instanceof RpcError) throw error;
    // gRPC prescribes INTERNAL. On its own terms, HTTP blames the sender.
    const code = format.protocol === CONNECT_UNARY ? "INVALID_ARGUMENT" : "INTERNAL";
    throw new RpcError(code, "the message is not valid gzip");
  }
}

function toBinary({ server, route }: Call, message: Uint8Array): Uint8Array {
  try {
    return jsonToBinary(route.method.input, message, server.registry, route.limits);
  } catch (error) {
    throw requestFailure(error, "INVALID_ARGUMENT");
  }
}
