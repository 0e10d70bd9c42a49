import type { IncomingMessage, ServerResponse } from "node:http";
import type { Http2ServerRequest, Http2ServerResponse, ServerHttp2Stream } from "node:http2";
import { clearInterval, setImmediate, setInterval } from "node:timers";
import { cancelled } from "../../rpc/error.js";
import { Inbox } from "../../rpc/inbox.js";
import { type Peer, peerOf } from "../../rpc/peer.js";
import { roundTrip } from "../../rpc/ping.js";
import type { HeaderList } from "../common/headers.js";
import { bodyAlreadyRead, type Exchange, type Gzip } from "../server/exchange.js";
import { nodeGzip } from "./gzip.js";

export type NodeRequest = IncomingMessage | Http2ServerRequest;
export type NodeResponse = ServerResponse | Http2ServerResponse;

/** How often to look whether a response has left, so that an upload that nobody reads any more can be stopped. */
const STOP_UPLOAD_MS = 100;

/** An exchange on Node's request and response, of HTTP/1.1 or HTTP/2. */
export class NodeExchange implements Exchange {
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderList = [];
  readonly hasTrailers: boolean;
  readonly gzip: Gzip = nodeGzip;
  private readonly request: NodeRequest;
  /** Both kinds of response have the methods that are used here. */
  private readonly response: ServerResponse;
  private readonly stream: ServerHttp2Stream | undefined;
  private inbox: Inbox | undefined;
  private drained: Promise<void> | undefined;
  private hasEnded = false;

  constructor(request: NodeRequest, response: NodeResponse, target: string) {
    this.method = request.method ?? "";
    this.target = target;
    this.request = request;
    this.response = response as ServerResponse;
    this.stream = request.httpVersionMajor === 2 ? (request as Http2ServerRequest).stream : undefined;
    this.hasTrailers = this.stream !== undefined;
    // Not `rawHeaders`, which lack what middleware has added or removed.
    for (const [name, values] of Object.entries(request.headers)) {
      if (Array.isArray(values)) for (const value of values) this.headers.push([name, value]);
      else if (values !== undefined) this.headers.push([name, String(values)]);
    }
  }

  get peer(): Peer | undefined {
    const socket = this.stream ? this.stream.session?.socket : this.request.socket;
    return socket && peerOf(socket);
  }

  private get isDisconnected(): boolean {
    const { stream } = this;
    return stream ? stream.closed || stream.destroyed : this.response.destroyed;
  }

  /** Not the request's own iterator, which on leaving destroys the connection that the response still needs. */
  async *body(isSelfDelimiting: boolean): AsyncGenerator<Uint8Array, void> {
    const { request, stream } = this;
    if (this.hasEnded || this.isDisconnected) throw cancelled();
    if (request.readableDidRead || request.readableEnded || request.readableEncoding) {
      throw bodyAlreadyRead("mount nodeHandler before body parsers such as express.json()");
    }
    const inbox = new Inbox(() => request.resume());
    this.inbox = inbox;
    let isWhole = false;
    request.on("data", (chunk: Uint8Array) => this.hasEnded || inbox.push(chunk) || request.pause());
    request.on("end", () => {
      isWhole = !this.hasEnded;
      inbox.close();
    });
    request.on("close", () => inbox.close());
    request.resume();
    for (let chunks = await inbox.take(); chunks.length > 0; chunks = await inbox.take()) yield* chunks;
    // Node's clients cancel by ending the upload and only then resetting it. That reset comes before a PING's answer.
    // With a content-length, HTTP/2 itself refuses an upload that ends early.
    if (isWhole && stream && !isSelfDelimiting && request.headers["content-length"] === undefined) {
      isWhole = stream.session !== undefined && (await roundTrip(stream.session));
      // Node may mark the stream as closed a moment after it has read the reset.
      await new Promise((resolve) => setImmediate(resolve));
    }
    if (!isWhole || this.isDisconnected) throw cancelled();
  }

  onDisconnect(task: () => void): void {
    const listener = (): void => {
      if (!this.hasEnded) task();
    };
    if (this.isDisconnected) listener();
    this.response.on("close", listener);
    // A reset without an error code closes the stream only once all of the upload has been read.
    this.stream?.on("aborted", listener);
  }

  respond(status: number, headers: HeaderList, body?: Uint8Array): void {
    if (this.isDisconnected) return;
    // Node writes the head at `end`. Without a body, HTTP/2 then sends a single frame, as "Trailers-Only" must be.
    this.response.statusCode = status;
    this.setHeaders(headers);
    if (body) this.response.setHeader("content-length", body.length);
    this.end(body);
  }

  begin(headers: HeaderList): void {
    if (this.isDisconnected) return;
    this.setHeaders(headers);
    this.response.writeHead(200);
  }

  write(chunk: Uint8Array): Promise<void> | undefined {
    if (this.isDisconnected || this.response.write(chunk)) return undefined;
    // A socket that takes everything at once drains within the same tick, and other connections would never get a turn.
    this.drained ??= new Promise((resolve) => {
      this.response.once("drain", () => {
        this.drained = undefined;
        setImmediate(resolve);
      });
    });
    return this.drained;
  }

  end(last: Uint8Array | undefined, trailers?: HeaderList): void {
    if (this.isDisconnected) return;
    this.hasEnded = true;
    if (trailers) this.response.addTrailers(groupByName(trailers));
    if (last) this.response.end(last);
    else this.response.end();
    if (!this.request.readableEnded) this.discardUpload();
  }

  /** Replaces what middleware has set, except where each adds its part. */
  private setHeaders(headers: HeaderList): void {
    const { response } = this;
    for (const [name, values] of Object.entries(groupByName(headers))) {
      const isAdditive = name === "vary" || name === "set-cookie" || name === "access-control-expose-headers";
      const earlier = isAdditive ? response.getHeader(name) : undefined;
      response.setHeader(name, earlier === undefined ? values : [earlier, values].flat().map(String));
    }
  }

  /** The call ended before its upload did. Some clients read the response only once they have sent everything. */
  private discardUpload(): void {
    const { stream } = this;
    this.inbox?.close();
    this.request.resume();
    if (stream === undefined || stream.endAfterHeaders) return;
    // A reset tells the client to stop, but would overtake a response that is still queued. No event says when it left.
    const timer = setInterval(() => stream.state.localClose && stream.close(), STOP_UPLOAD_MS).unref();
    stream.once("close", () => clearInterval(timer));
  }
}

function groupByName(headers: HeaderList): Record<string, string | string[]> {
  const groups: Record<string, string | string[]> = Object.create(null);
  for (const [name, value] of headers) {
    const earlier = groups[name];
    groups[name] = earlier === undefined ? value : [earlier, value].flat();
  }
  return groups;
}
