// The compression of record batches.
import zlib from "node:zlib";
import snappy from "snappyjs";
import { InputError, messageOf } from "../../support/errors.js";
import { unlz4 } from "./lz4.js";

/** By their number in a batch's attributes. */
const CODECS: readonly [name: string, decompress: (bytes: Buffer) => Buffer][] = [
  ["none", (bytes) => bytes],
  ["gzip", (bytes) => zlib.gunzipSync(bytes)],
  ["snappy", unsnappy],
  ["lz4", unlz4],
  ["zstd", unzstd],
];

export function decompress(codec: number, bytes: Buffer): Buffer {
  const [name, run] = CODECS[codec] ?? [];
  if (run === undefined) throw new InputError(`the records are compressed with the unknown codec ${codec}`);
  try {
    return run(bytes);
  } catch (error) {
    throw new InputError(`cannot read records that are compressed with ${name}: ${messageOf(error)}`);
  }
}

function unzstd(bytes: Buffer): Buffer {
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: (bytes: Buffer) => Buffer };
  if (zstdDecompressSync) return zstdDecompressSync(bytes);
  throw new Error(`that takes Node 22.15 or later, and this is ${process.versions.node}`);
}

const JAVA_MAGIC = Buffer.from("\x82SNAPPY\0", "latin1");

/** librdkafka writes one block. Java writes a header with two version numbers, and then blocks with their lengths. */
export function unsnappy(bytes: Buffer): Buffer {
  if (!bytes.subarray(0, JAVA_MAGIC.length).equals(JAVA_MAGIC)) return snappy.uncompress(bytes);
  const blocks: Buffer[] = [];
  for (let pos = JAVA_MAGIC.length + 8; pos < bytes.length; ) {
    const end = pos + 4 + bytes.readUInt32BE(pos);
    blocks.push(snappy.uncompress(bytes.subarray(pos + 4, end)));
    pos = end;
  }
  return Buffer.concat(blocks);
}
