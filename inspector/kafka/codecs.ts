// KafkaJS reads gzip by itself, and takes the other codecs from its user.
import zlib from "node:zlib";
import kafkajs from "kafkajs";
import snappy from "snappyjs";
import { InputError, messageOf } from "../../support/errors.js";
import { unlz4 } from "./lz4.js";

const { CompressionCodecs, CompressionTypes } = kafkajs;

export function addCodecs(): void {
  add(CompressionTypes.Snappy, "snappy", unsnappy);
  add(CompressionTypes.LZ4, "lz4", unlz4);
  add(CompressionTypes.ZSTD, "zstd", (bytes) => {
    const { zstdDecompressSync } = zlib as { zstdDecompressSync?: (bytes: Buffer) => Buffer };
    if (zstdDecompressSync) return zstdDecompressSync(bytes);
    throw new Error(`that takes Node 22.15 or later, and this is ${process.versions.node}`);
  });
}

function add(type: keyof typeof CompressionCodecs, name: string, decompress: (bytes: Buffer) => Buffer): void {
  CompressionCodecs[type] = () => ({
    async decompress(bytes: Buffer): Promise<Buffer> {
      try {
        return decompress(bytes);
      } catch (error) {
        throw new InputError(`cannot read records that are compressed with ${name}: ${messageOf(error)}`);
      }
    },
  });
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
