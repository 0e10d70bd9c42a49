import { cancelled } from "../rpc/error.js";
import type { Peer } from "../rpc/peer.js";
import { onAbort } from "../rpc/signal.js";
import { type HeaderList, headerValue } from "./common/headers.js";
import { host, type RequestOutline, type StreamController, type WebResponse } from "./common/platform.js";
import { listHeaders } from "./common/web-headers.js";
import { bodyAlreadyRead, type Exchange, type Gzip } from "./server/exchange.js";

/** How many bytes of replies may wait for the platform to take them. */
const QUEUED_BYTES = 16 << 10;

/** An exchange on a `Request` and a `Response`. */
export class FetchExchange implements Exchange {
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderList;
  readonly peer: Peer | undefined;
  readonly hasTrailers = false;
  readonly gzip: Gzip | undefined;
  private readonly request: RequestOutline;
  private readonly resolve: (response: WebResponse) => void;
  /** Unset before the response's stream begins, and once nothing more can be written to it. */
  private controller: StreamController | undefined;
  private wake: (() => void) | undefined;
  private cancelCall: (() => void) | undefined;
  private stopWatching: (() => void) | undefined;

  constructor(
    request: RequestOutline,
    peer: Peer | undefined,
    gzip: Gzip | undefined,
    resolve: FetchExchange["resolve"],
  ) {
    this.method = request.method;
    this.target = request.url.replace(/^[^/]*\/\/[^/]*|#.*/g, "");
    this.headers = listHeaders(request.headers);
    this.peer = peer;
    this.gzip = gzip;
    this.request = request;
    this.resolve = resolve;
  }

  async *body(): AsyncGenerator<Uint8Array, void> {
    const { request } = this;
    if (request.bodyUsed) throw bodyAlreadyRead("give fetchHandler the request first, or a clone of it");
    // Never cancelled: some platforms would close the connection before the response is sent.
    const reader = request.body?.getReader();
    let received = 0;
    while (reader) {
      const { value } = await reader.read().catch((error) => Promise.reject(cancelled(error)));
      if (value === undefined) break;
      received += value.length;
      yield value;
    }
    // Not every platform fails the stream of an upload that was cut.
    if (request.signal.aborted || received < Number(headerValue(this.headers, "content-length"))) throw cancelled();
  }

  /** Platforms tell of it by the request's signal, by cancelling the response's stream, or both. */
  onDisconnect(task: () => void): void {
    const { signal } = this.request;
    this.cancelCall = task;
    if (signal.aborted) task();
    else this.stopWatching = onAbort(signal, task);
  }

  respond(status: number, headers: HeaderList, body?: unknown): void {
    this.stopWatching?.();
    this.sendResponse(status, headers, body);
  }

  begin(headers: HeaderList): void {
    const source = {
      start: (controller: StreamController): void => {
        this.controller = controller;
      },
      pull: (): void => this.wake?.(),
      cancel: (): void => {
        this.controller = undefined;
        this.cancelCall?.();
      },
    };
    const strategy = { highWaterMark: QUEUED_BYTES, size: (chunk: Uint8Array): number => chunk.length };
    this.sendResponse(200, headers, new host.ReadableStream(source, strategy));
  }

  write(chunk: Uint8Array): Promise<void> | undefined {
    const { controller } = this;
    controller?.enqueue(chunk);
    if (controller === undefined || (controller.desiredSize ?? 0) > 0) return undefined;
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  end(last: Uint8Array | undefined): void {
    this.stopWatching?.();
    if (last) this.controller?.enqueue(last);
    this.controller?.close();
    this.controller = undefined;
  }

  private sendResponse(status: number, headers: HeaderList, body: unknown): void {
    // Without `encodeBody`, Cloudflare Workers would zip a zipped body again. Other platforms ignore it.
    this.resolve(new host.Response(body ?? null, { status, headers, encodeBody: "manual" }));
  }
}
