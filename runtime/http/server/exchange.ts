// What a platform gives the protocols: `fetchHandler` and `nodeHandler` each implement this.
import { RpcError } from "../../rpc/error.js";
import type { Peer } from "../../rpc/peer.js";
import type { HeaderList } from "../common/headers.js";

export interface Gzip {
  compress(bytes: Uint8Array): Promise<Uint8Array>;
  /** Stops with `tooLarge` as soon as the result passes `maxBytes`. The result owns its memory. */
  decompress(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array>;
}

/** One HTTP request and its response. Once the client has left, writing does nothing. */
export interface Exchange {
  readonly method: string;
  /** The path and the query. */
  readonly target: string;
  readonly headers: HeaderList;
  readonly peer: Peer | undefined;
  /** Whether the response can end with HTTP trailers, as gRPC needs. */
  readonly hasTrailers: boolean;
  readonly gzip: Gzip | undefined;

  /**
   * The request's body. It throws if the upload was cut. Making sure of that can cost a round trip, which is saved where
   * the body `isSelfDelimiting`: one frame shows by itself whether it is whole.
   */
  body(isSelfDelimiting: boolean): AsyncIterable<Uint8Array>;
  /** Runs the task if the client leaves before the response has ended. */
  onDisconnect(task: () => void): void;

  /** Sends a whole response. */
  respond(status: number, headers: HeaderList, body?: Uint8Array): void;
  /** Begins a response with status 200, which `write` and `end` continue. */
  begin(headers: HeaderList): void;
  /** Returns a promise if the writer has to wait for the client. */
  write(chunk: Uint8Array): Promise<void> | undefined;
  end(last: Uint8Array | undefined, trailers?: HeaderList): void;
}

/** The server is set up wrongly. The text holds nothing of the application's, so the caller may see it. */
export function bodyAlreadyRead(advice: string): RpcError {
  return new RpcError("INTERNAL", `the request's body has already been read: ${advice}`);
}
