// What stands before a message in each framing.
import { unzipSync } from "node:zlib";
import { varint } from "../../runtime/reflect/unknown.js";
import { InputError, messageOf, UsageError } from "../../support/errors.js";
import type { Framing } from "../flags.js";

export interface Header {
  /** The header's size in bytes. */
  readonly size: number;
  /** The message's length in bytes. Absent if the message runs to the end of the input. */
  readonly length?: number;
  readonly isCompressed?: boolean;
  /** Whether the frame holds the trailers of a gRPC-Web response, and no message. */
  readonly isTrailers?: boolean;
  /** Confluent's path to the message's type within its schema. */
  readonly indexes?: readonly number[];
}

/** What a Confluent header says. */
export interface ConfluentSchema {
  readonly schemaId: number;
  readonly indexes: readonly number[];
}

/** The bits in the first byte of a gRPC frame. Only gRPC-Web has the second. */
const [COMPRESSED, TRAILERS] = [0x01, 0x80];
/** By Confluent's magic byte, the size of what names the schema: an ID, or a GUID. */
const SCHEMA_NAME_SIZES = [4, 16];
const LONGEST_VARINT = 10;
/** protoc nests declarations no deeper than this. */
const MOST_INDEXES = 32;

/** Gives `undefined` until the header is all there. */
export function readHeader(framing: Framing, bytes: Buffer, start: number): Header | undefined {
  const available = bytes.length - start;
  const first = bytes[start] ?? 0;
  switch (framing) {
    case "none":
      return { size: 0 };
    case "varint": {
      const length = readVarint(bytes, start);
      return length && { size: length.end - start, length: length.value };
    }
    case "i32be":
      return available < 4 ? undefined : { size: 4, length: bytes.readUInt32BE(start) };
    case "grpc": {
      if (first & ~(COMPRESSED | TRAILERS)) {
        throw new InputError(`a gRPC frame starts with 0 or 1, not with ${first}. Check --framing`);
      }
      const flags = { isCompressed: (first & COMPRESSED) !== 0, isTrailers: (first & TRAILERS) !== 0 };
      return available < 5 ? undefined : { size: 5, length: bytes.readUInt32BE(start + 1), ...flags };
    }
    case "confluent": {
      const nameSize = SCHEMA_NAME_SIZES[first];
      if (nameSize === undefined)
        throw new InputError(`Confluent's magic byte is 0 or 1, not ${first}. Check --framing`);
      return readIndexes(bytes, start, 1 + nameSize);
    }
  }
}

/** The message indexes in a Kafka header that holds what would otherwise stand before the message. */
export function readSchemaHeader(name: string, bytes: Buffer): readonly number[] {
  const header = (bytes[0] ?? 0) < SCHEMA_NAME_SIZES.length ? readHeader("confluent", bytes, 0) : undefined;
  if (header?.indexes !== undefined) return header.indexes;
  throw new InputError(
    `the header ${name} is not a magic byte, a schema's GUID or ID, and message indexes. Is this Avro or JSON Schema?`,
  );
}

/** What stands before a message of `length` bytes. */
export function writeHeader(framing: Framing, length: number, schema: ConfluentSchema | undefined): Uint8Array {
  switch (framing) {
    case "none":
      return Uint8Array.of();
    case "varint":
      return Uint8Array.from(varint(length));
    case "i32be":
      return Uint8Array.from(bigEndian(length));
    case "grpc":
      return Uint8Array.of(0, ...bigEndian(length));
    case "confluent": {
      if (schema === undefined) throw new UsageError("--framing confluent needs --schema-id N.");
      const { schemaId, indexes } = schema;
      const numbers = indexes.join() === "0" ? [0] : [indexes.length, ...indexes];
      return Uint8Array.of(0, ...bigEndian(schemaId), ...numbers.flatMap((number) => varint(number * 2)));
    }
  }
}

function bigEndian(number: number): number[] {
  return [24, 16, 8, 0].map((shift) => (number >>> shift) & 255);
}

export function unzip(bytes: Uint8Array, limit: number): Uint8Array {
  try {
    return unzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge("unzips to more than", limit);
    throw new InputError(`the frame is marked as compressed, but is not valid gzip or deflate: ${messageOf(error)}`);
  }
}

export function tooLarge(how: string, limit: number): InputError {
  const size = limit % 2 ** 20 === 0 ? `${limit / 2 ** 20} MiB` : `${limit} bytes`;
  return new InputError(`the frame ${how} the limit of ${size}. If that is no mistake, raise --max-frame-size`);
}

/** After the magic byte and the schema's name come a count and that many indexes, in zigzag. A count of 0 means `[0]`. */
function readIndexes(bytes: Buffer, start: number, prefixSize: number): Header | undefined {
  const numbers: number[] = [];
  let pos = start + prefixSize;
  while (numbers.length <= (numbers[0] ?? 0)) {
    const next = readVarint(bytes, pos);
    if (next === undefined) return undefined;
    numbers.push(next.value / 2);
    if (next.value % 2 === 1 || (numbers[0] ?? 0) > MOST_INDEXES) {
      throw new InputError("Confluent's list of message indexes is not valid. Is this Avro or JSON Schema?");
    }
    pos = next.end;
  }
  return { size: pos - start, indexes: numbers.length > 1 ? numbers.slice(1) : [0] };
}

function readVarint(bytes: Buffer, start: number): { value: number; end: number } | undefined {
  let value = 0;
  for (let index = 0; index < LONGEST_VARINT; index++) {
    const byte = bytes[start + index];
    if (byte === undefined) return undefined;
    value += (byte & 127) * 128 ** index;
    if (byte < 128) return { value, end: start + index + 1 };
  }
  throw new InputError("the frame starts with an invalid varint. Check --framing");
}
