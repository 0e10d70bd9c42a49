import { RpcError } from "../../rpc/error.js";

/** A body as it arrives: in pieces of any size. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Copies `part` behind the first `filled` bytes of `target`, or of a larger copy of at most `limit` bytes, which it
 * returns. Memory so follows the bytes that have arrived, not the length that a peer announces.
 */
export function append(target: Uint8Array, filled: number, part: Uint8Array, limit: number): Uint8Array {
  let result = target;
  if (filled + part.length > target.length) {
    result = new Uint8Array(Math.min(limit, 2 * filled + part.length));
    result.set(target);
  }
  result.set(part, filled);
  return result;
}

/** Joins the chunks in a new array, and stops reading as soon as they pass `maxBytes`. */
export async function readAll(chunks: Chunks, maxBytes: number): Promise<Uint8Array> {
  let bytes: Uint8Array = new Uint8Array(0);
  let filled = 0;
  for await (const chunk of chunks) {
    if (filled + chunk.length > maxBytes) throw tooLarge(maxBytes);
    bytes = append(bytes, filled, chunk, maxBytes);
    filled += chunk.length;
  }
  return filled === bytes.length ? bytes : bytes.slice(0, filled);
}

export function tooLarge(maxBytes: number): RpcError {
  return new RpcError("RESOURCE_EXHAUSTED", `the message is larger than maxMessageBytes (${maxBytes})`);
}
