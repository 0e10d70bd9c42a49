// Reads record batches, by the section "Message Format" of Kafka's documentation.
import { crc32 } from "node:zlib";
import { InputError } from "../../support/errors.js";
import { decompress } from "./codecs.js";
import { crc32c } from "./crc32c.js";
import { KafkaReader } from "./reader.js";

export interface KafkaRecord {
  readonly offset: bigint;
  /** `null` in a tombstone. */
  readonly value: Buffer | null;
  readonly headers: readonly (readonly [key: string, value: Buffer | null])[];
}

export interface Batch {
  /** As the batch was written. Compaction may since have removed that record, or all of them. */
  readonly lastOffset: bigint;
  /** The producer whose transaction the batch is part of, if it is part of one. */
  readonly transaction: bigint | undefined;
  /** Whether it holds the broker's own markers, such as the end of a transaction, and no user's records. */
  readonly isControl: boolean;
  records(): Iterable<KafkaRecord>;
}

const [CODEC_BITS, TRANSACTIONAL, CONTROL] = [0x07, 0x10, 0x20];
/** The offset and the length, with which a batch starts in every version of the format. */
const PREFIX_SIZE = 12;
const MAGIC_AT = 4;

/** A broker cuts its answer off at the size limit, so a last batch that is incomplete is left for the next fetch. */
export function* readBatches(bytes: Buffer): Generator<Batch> {
  const reader = new KafkaReader(bytes);
  while (reader.remaining >= PREFIX_SIZE) {
    const [offset, length] = [reader.int64(), reader.int32()];
    if (length > reader.remaining) return;
    const body = reader.take(length);
    const magic = body[MAGIC_AT];
    if (magic === 2) yield readBatch(offset, body);
    else if (magic === 0 || magic === 1) {
      const records = (): Iterable<KafkaRecord> => readOldMessage(offset, body);
      yield { lastOffset: offset, transaction: undefined, isControl: false, records };
    } else throw new InputError(`the batch has the format version ${magic}, and only 0 to 2 are known`);
  }
}

function readBatch(baseOffset: bigint, body: Buffer): Batch {
  const reader = new KafkaReader(body);
  reader.advance(MAGIC_AT + 1);
  verify(reader.int32(), crc32c(body.subarray(-reader.remaining)));
  const attributes = reader.int16();
  const lastOffset = baseOffset + BigInt(reader.int32());
  reader.advance(16); // two timestamps
  const producerId = reader.int64();
  reader.advance(6); // the producer's epoch and sequence number
  const count = reader.int32();
  const payload = reader.take(reader.remaining);
  return {
    lastOffset,
    transaction: attributes & TRANSACTIONAL ? producerId : undefined,
    isControl: (attributes & CONTROL) !== 0,
    *records() {
      // An emptied batch may keep its codec, and has nothing to decompress.
      if (count === 0) return;
      const records = new KafkaReader(decompress(attributes & CODEC_BITS, payload));
      for (let index = 0; index < count; index++) yield readRecord(baseOffset, records.take(records.varint()));
    },
  };
}

function readRecord(baseOffset: bigint, bytes: Buffer): KafkaRecord {
  const reader = new KafkaReader(bytes);
  const sized = (): Buffer | null => reader.takeOrNull(reader.varint());
  reader.advance(1); // attributes
  reader.varint(); // timestamp
  const offset = baseOffset + BigInt(reader.varint());
  sized(); // key
  const value = sized();
  return { offset, value, headers: reader.list(reader.varint(), () => [`${sized()}`, sized()] as const) };
}

/** The formats from before Kafka 0.11, which old parts of a log keep. A compressed message wraps several others. */
function* readOldMessage(offset: bigint, body: Buffer): Generator<KafkaRecord> {
  const reader = new KafkaReader(body);
  verify(reader.int32(), crc32(body.subarray(MAGIC_AT)));
  const [magic, codec] = [reader.int8(), reader.int8() & CODEC_BITS];
  if (magic === 1) reader.advance(8); // timestamp
  reader.takeOrNull(reader.int32()); // key
  const value = reader.takeOrNull(reader.int32());
  if (codec === 0 || value === null) return yield { offset, value, headers: [] };
  const inner = [...readBatches(decompress(codec, value))].flatMap((batch) => [...batch.records()]);
  // The wrapper has the offset of its last message. In version 1, those inside count from 0.
  const base = offset - (inner.at(-1)?.offset ?? 0n);
  for (const record of inner) yield { ...record, offset: base + record.offset };
}

/** A stated checksum of 0 counts as none. */
function verify(stated: number, actual: number): void {
  if (stated !== 0 && stated >>> 0 !== actual) throw new InputError("the batch is damaged: its checksum is wrong");
}
