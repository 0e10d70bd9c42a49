// gRPC, gRPC-Web and Connect's streams frame messages alike: a byte of flags, a big-endian length of four bytes, the data.
import { RpcError } from "../../rpc/error.js";
import { append, type Chunks } from "./bytes.js";

export interface Frame {
  readonly flags: number;
  /** Owns its memory. */
  readonly data: Uint8Array;
}

/** The flag of a frame whose data is compressed. */
export const COMPRESSED = 1;

const HEADER_BYTES = 5;

export function encodeFrame(flags: number, data: Uint8Array): Uint8Array {
  const { length } = data;
  const frame = new Uint8Array(HEADER_BYTES + length);
  frame.set([flags, length >>> 24, length >>> 16, length >>> 8, length]);
  frame.set(data, HEADER_BYTES);
  return frame;
}

/** Splits a body into frames. `checkLength` can refuse a frame before its data is read. */
export async function* readFrames(chunks: Chunks, checkLength?: (length: number) => void): AsyncGenerator<Frame, void> {
  const header: Uint8Array = new Uint8Array(HEADER_BYTES);
  // What is being filled: the header, or the data that follows it.
  let target = header;
  let wanted = HEADER_BYTES;
  let filled = 0;
  for await (const chunk of chunks) {
    for (let offset = 0; offset < chunk.length; ) {
      const part = chunk.subarray(offset, offset + wanted - filled);
      target = append(target, filled, part, wanted);
      offset += part.length;
      filled += part.length;
      if (target === header && filled === wanted) {
        wanted = header.reduce((length, byte, index) => (index === 0 ? 0 : length * 256 + byte), 0);
        checkLength?.(wanted);
        target = new Uint8Array(0);
        filled = 0;
      }
      if (filled === wanted) {
        yield { flags: header[0] as number, data: target };
        target = header;
        wanted = HEADER_BYTES;
        filled = 0;
      }
    }
  }
  if (target !== header || filled > 0) throw malformed("the body ends inside a frame");
}

/** The peer broke the protocol. */
export function malformed(message: string): RpcError {
  return new RpcError("INTERNAL", message);
}
