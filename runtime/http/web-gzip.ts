// gzip by the Compression Streams standard.
import { readAll } from "./common/bytes.js";
import { type ByteTransform, host } from "./common/platform.js";
import type { Gzip } from "./server/exchange.js";

/** Some platforms unzip all of a chunk at once. One of this size grows to 4 MiB at most. */
const UNZIP_CHUNK = 4096;

/** Gives `undefined` where the platform lacks the standard. */
export function webGzip(): Gzip | undefined {
  const { CompressionStream, DecompressionStream } = host;
  if (!CompressionStream || !DecompressionStream) return undefined;
  return {
    compress: (bytes) =>
      readAll(transform(new CompressionStream("gzip"), bytes, bytes.length), Number.POSITIVE_INFINITY),
    decompress: (bytes, maxBytes) => readAll(transform(new DecompressionStream("gzip"), bytes, UNZIP_CHUNK), maxBytes),
  };
}

async function* transform(
  stream: ByteTransform,
  input: Uint8Array,
  chunkSize: number,
): AsyncGenerator<Uint8Array, void> {
  const reader = stream.readable.getReader();
  const writer = stream.writable.getWriter();
  const feed = async (): Promise<void> => {
    for (let start = 0; start < input.length; start += chunkSize)
      await writer.write(input.subarray(start, start + chunkSize));
    await writer.close();
  };
  // The reader gets the same error.
  feed().catch(() => {});
  try {
    for (let { value } = await reader.read(); value; { value } = await reader.read()) yield value;
  } finally {
    reader.cancel().catch(() => {});
  }
}
