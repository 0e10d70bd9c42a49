import { type RpcCode, RpcError } from "../../rpc/error.js";
import type { Lifetime } from "../../rpc/lifetime.js";
import type { Metadata } from "../../rpc/metadata.js";
import type { TransportOptions } from "../../rpc/transport.js";
import { type Frame, malformed } from "../common/frames.js";
import { type HeaderList, headerValue, mediaType } from "../common/headers.js";
import type { Outcome } from "../common/outcome.js";
import type { ByteStream, ResponseOutline } from "../common/platform.js";
import { listHeaders } from "../common/web-headers.js";

/** For a response that holds no status of its own, such as a proxy's. Connect and gRPC have the same table. */
const CODE_BY_HTTP_STATUS: Readonly<Record<number, RpcCode>> = {
  400: "INTERNAL",
  401: "UNAUTHENTICATED",
  403: "PERMISSION_DENIED",
  404: "UNIMPLEMENTED",
  429: "UNAVAILABLE",
  502: "UNAVAILABLE",
  503: "UNAVAILABLE",
  504: "UNAVAILABLE",
};

/** What `fetch` returned. A failure to read its body is `UNAVAILABLE`. */
export class HttpResponse {
  readonly status: number;
  readonly headers: HeaderList;
  readonly mediaType: string;
  private readonly source: ResponseOutline;
  private readonly lifetime: Lifetime;

  constructor(source: ResponseOutline, lifetime: Lifetime) {
    this.status = source.status;
    this.headers = listHeaders(source.headers);
    this.mediaType = mediaType(headerValue(this.headers, "content-type"));
    this.source = source;
    this.lifetime = lifetime;
  }

  async bytes(): Promise<Uint8Array> {
    return new Uint8Array(await this.source.arrayBuffer().catch(throwNetworkFailure));
  }

  /** Where a body is no stream, as in React Native, it comes in one chunk at its end. */
  async *chunks(): AsyncGenerator<Uint8Array, void> {
    const reader = this.openReader();
    if (reader === undefined) return yield await this.bytes();
    for (;;) {
      const { value } = await reader.read().catch(throwNetworkFailure);
      if (value === undefined) return;
      yield value;
    }
  }

  /**
   * The error for a wrong status or content type. `family` matches all content types of the expected protocol.
   * `text` is the body's own message, if it has one.
   */
  unexpected(family: RegExp, metadata: Metadata, text?: unknown): RpcError {
    // An unread body would hold on to its connection.
    this.openReader();
    const isWrongEncoding = this.status === 200 && family.test(this.mediaType);
    const code = CODE_BY_HTTP_STATUS[this.status] ?? (isWrongEncoding ? "INTERNAL" : "UNKNOWN");
    // Browsers show a redirect that was not followed as status 0.
    const what = this.status === 0 ? "a redirect" : `HTTP ${this.status}, ${this.mediaType || "no type"}`;
    return new RpcError(code, typeof text === "string" ? text : `unexpected response: ${what}`, metadata);
  }

  /** The reader is cancelled when the call ends. */
  private openReader(): ReturnType<ByteStream["getReader"]> | undefined {
    const body = this.source.body as (Partial<ByteStream> & { locked?: boolean }) | null | undefined;
    const reader = body?.locked ? undefined : body?.getReader?.();
    this.lifetime.onEnd(() => reader?.cancel().catch(() => {}));
    return reader;
  }
}

/** Node's "fetch failed" tells the reason only in its cause. */
export function networkFailure(cause: unknown): RpcError {
  const { message = cause, cause: inner } = Object(cause);
  const reason = inner?.message || inner?.code;
  return new RpcError("UNAVAILABLE", reason ? `${message}: ${reason}` : String(message), undefined, { cause });
}

function throwNetworkFailure(cause: unknown): never {
  throw networkFailure(cause);
}

/** Yields the messages of a framed body, and returns the data of the frame that ends it, if there is one. */
export async function* readMessages(
  frames: AsyncIterable<Frame>,
  endFlag: number,
  convert: (message: Uint8Array) => Uint8Array,
): AsyncGenerator<Uint8Array, Uint8Array | undefined> {
  let last: Uint8Array | undefined;
  for await (const { flags, data } of frames) {
    if (last) throw malformed("the body goes on after the call's status");
    if (flags === endFlag) last = data;
    // No compression was offered, so no other flag can be set.
    else if (flags !== 0) throw malformed(`a frame has the unexpected flags ${flags}`);
    else yield convert(data);
  }
  return last;
}

/** Reports the trailers, and throws if the call failed or never said how it ended. */
export function finish(outcome: Outcome | undefined, options: TransportOptions): void {
  if (outcome === undefined) throw malformed("the body ends without the call's status");
  options.onTrailers?.(outcome.trailers);
  if (outcome.error) throw outcome.error;
}
