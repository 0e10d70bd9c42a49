import type { RpcError } from "../../rpc/error.js";
import type { Metadata } from "../../rpc/metadata.js";

/** How a call ended. */
export interface Outcome {
  readonly error: RpcError | undefined;
  readonly trailers: Metadata;
}
