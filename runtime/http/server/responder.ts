// From a handler's binary or JSON replies to a response, in each protocol.
import { RpcError } from "../../rpc/error.js";
import { Metadata } from "../../rpc/metadata.js";
import { textToUtf8 } from "../../wire/utf8.js";
import { COMPRESSED, encodeFrame } from "../common/frames.js";
import { type HeaderList, headerValue, toHeaders } from "../common/headers.js";
import type { Outcome } from "../common/outcome.js";
import { errorToJson, HTTP_STATUS } from "../connect/errors.js";
import { encodeWebText } from "../grpc/web-text.js";
import { withCors } from "./cors.js";
import type { Exchange } from "./exchange.js";
import type { Server } from "./options.js";
import { type Format, type Protocol, responseFormat } from "./protocols.js";

/** Below this size, gzip costs more time than it saves. */
export const SMALLEST_ZIPPED = 1024;

export interface Responder {
  /** The call's response headers. They are sent with the first reply, or at the end. */
  metadata: Metadata | undefined;
  /** Returns a promise if the next reply has to wait for the client. */
  send(message: Uint8Array, isZipped: boolean): Promise<void> | undefined;
  /** Throws, and sends nothing more, if the response cannot be sent as it is, as when its metadata is too large. */
  end(outcome: Outcome): void;
}

/** `mayZip` says whether some of the replies may come zipped. */
export function createResponder(server: Server, exchange: Exchange, format: Format, mayZip: boolean): Responder {
  const { ending } = format.protocol;
  return ending
    ? new FramedResponder(server, exchange, responseFormat(format, exchange.headers), ending, mayZip)
    : new BareResponder(server, exchange, format);
}

/** Whether the client's list of compressions, such as `br, gzip;q=0.5`, allows gzip. Without a list, `undefined`. */
export function acceptsGzip(request: HeaderList, { acceptHeader }: Protocol): boolean | undefined {
  const accepted = headerValue(request, acceptHeader);
  if (accepted === undefined) return undefined;
  return accepted.split(",").some((item) => /^gzip(?:\s*;\s*q=(?:1|0\.\d*[1-9])[\d.]*)?$/i.test(item.trim()));
}

/** Connect's unary calls. Nothing is sent before the end, which decides the HTTP status. */
class BareResponder implements Responder {
  metadata: Metadata | undefined;
  private readonly server: Server;
  private readonly exchange: Exchange;
  private readonly format: Format;
  private reply: Uint8Array | undefined;
  private isZipped = false;

  constructor(server: Server, exchange: Exchange, format: Format) {
    this.server = server;
    this.exchange = exchange;
    this.format = format;
  }

  send(message: Uint8Array, isZipped: boolean): undefined {
    if (this.reply) throw wrongReplyCount("more");
    this.reply = message;
    this.isZipped = isZipped;
  }

  end({ error, trailers }: Outcome): void {
    const { exchange } = this;
    // An empty body would read as a message with all fields at their zero values.
    if (!error && !this.reply) throw wrongReplyCount("none");
    const headers = this.metadata ? toHeaders(this.metadata) : [];
    for (const [name, value] of toHeaders(trailers)) headers.push([`trailer-${name}`, value]);
    headers.push(["content-type", error ? "application/json" : this.format.contentType]);
    if (this.isZipped && !error) headers.push(["content-encoding", "gzip"]);
    if (exchange.method === "GET") headers.push(["vary", "accept-encoding"]);
    const body = error ? textToUtf8(JSON.stringify(errorToJson(error))) : this.reply;
    exchange.respond(
      error ? HTTP_STATUS[error.code] : 200,
      withCors(this.server.cors, exchange.headers, headers),
      body,
    );
  }
}

/** Only an interceptor can cause this. With frames, the client sees the count, and fails with the same code. */
function wrongReplyCount(count: string): RpcError {
  return new RpcError("UNIMPLEMENTED", `a unary method has exactly one reply, but ${count} came`);
}

/** gRPC, gRPC-Web and Connect's streams. The HTTP status is always 200. */
class FramedResponder implements Responder {
  metadata: Metadata | undefined;
  private readonly server: Server;
  private readonly exchange: Exchange;
  private readonly format: Format;
  private readonly ending: NonNullable<Protocol["ending"]>;
  private readonly mayZip: boolean;
  private hasBegun = false;

  constructor(server: Server, exchange: Exchange, format: Format, ending: FramedResponder["ending"], mayZip: boolean) {
    this.server = server;
    this.exchange = exchange;
    this.format = format;
    this.ending = ending;
    this.mayZip = mayZip;
  }

  send(message: Uint8Array, isZipped: boolean): Promise<void> | undefined {
    this.begin();
    return this.exchange.write(this.encode(encodeFrame(isZipped ? COMPRESSED : 0, message)));
  }

  end(outcome: Outcome): void {
    const { frame, trailers } = this.ending(outcome);
    if (trailers && outcome.error && !this.hasBegun && !this.metadata?.size) {
      // gRPC's "Trailers-Only". Its clients retry only the calls that fail in this way.
      this.exchange.respond(200, this.headers(trailers));
    } else {
      this.begin();
      this.exchange.end(frame && this.encode(frame), trailers);
    }
  }

  private begin(): void {
    if (this.hasBegun) return;
    this.exchange.begin(this.headers(toHeaders(this.metadata ?? new Metadata())));
    this.hasBegun = true;
  }

  private headers(own: HeaderList): HeaderList {
    const { exchange } = this;
    const { contentType, protocol } = this.format;
    const headers: HeaderList = [["content-type", contentType], ...own];
    headers.push([protocol.acceptHeader, exchange.gzip ? "identity,gzip" : "identity"]);
    if (this.mayZip) headers.push([protocol.encodingHeader, "gzip"]);
    return withCors(this.server.cors, exchange.headers, headers);
  }

  private encode(frame: Uint8Array): Uint8Array {
    return this.format.isText ? encodeWebText(frame) : frame;
  }
}
