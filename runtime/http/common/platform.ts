// The parts of the Fetch and Streams standards that are used here, typed so that the runtime compiles without DOM or
// Node types. Where a project has those types, the public names below are the real ones.
import type { Signal } from "../../rpc/signal.js";

/** The platform's `Request`. */
export type WebRequest = typeof globalThis extends { Request: { prototype: infer Real } } ? Real : RequestOutline;

/** The platform's `Response`. */
export type WebResponse = typeof globalThis extends { Response: { prototype: infer Real } } ? Real : ResponseOutline;

/** What a transport passes to `fetch`. */
export interface FetchInit {
  method: "GET" | "POST";
  headers: Record<string, string>;
  body?: ReturnType<typeof Uint8Array.of>;
  signal?: Signal;
  redirect?: "manual" | "follow";
}

/** The platform's `fetch`, or a function that wraps or replaces it. */
export type Fetch = (url: string, init: FetchInit) => Promise<ResponseOutline>;

export interface HeadersOutline {
  get(name: string): string | null;
  forEach(visit: (value: string, name: string) => void): void;
}

export interface ByteStream {
  getReader(): {
    read(): Promise<{ readonly value?: Uint8Array | undefined }>;
    cancel(): Promise<void>;
  };
}

export interface RequestOutline {
  readonly method: string;
  readonly url: string;
  readonly headers: HeadersOutline;
  readonly body: ByteStream | null;
  readonly bodyUsed: boolean;
  readonly signal: Signal;
}

export interface ResponseOutline {
  readonly status: number;
  readonly headers: HeadersOutline;
  /** A `ByteStream`, except in React Native and in polyfills. */
  readonly body?: unknown;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export interface StreamController {
  readonly desiredSize: number | null;
  enqueue(chunk: Uint8Array): void;
  close(): void;
  error(reason: unknown): void;
}

export interface ByteTransform {
  readonly readable: ByteStream;
  readonly writable: { getWriter(): { write(chunk: Uint8Array): Promise<void>; close(): Promise<void> } };
}

interface Host {
  fetch: Fetch;
  Response: new (body: unknown, init: object) => WebResponse;
  ReadableStream: new (
    source: { start(controller: StreamController): void; pull(): void; cancel(): void },
    strategy: { highWaterMark: number; size(chunk: Uint8Array): number },
  ) => ByteStream;
  CompressionStream?: new (format: "gzip") => ByteTransform;
  DecompressionStream?: new (format: "gzip") => ByteTransform;
}

export const host: Host = globalThis as unknown as Host;
