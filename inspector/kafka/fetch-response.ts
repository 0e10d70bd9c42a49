// Reads the answer to a Fetch request for one topic, in versions 0 to 11 of Kafka's protocol guide.
import type { AbortedTransaction } from "./committed.js";
import { KafkaReader } from "./reader.js";

export interface FetchedPartition {
  readonly partition: number;
  readonly errorCode: number;
  readonly aborted: readonly AbortedTransaction[];
  readonly batches: Buffer;
}

export interface FetchResponse {
  /** How long a broker that enforces a quota wants the client to wait. KafkaJS looks for this key. */
  readonly clientSideThrottleTime: number;
  readonly errorCode: number;
  readonly partitions: readonly FetchedPartition[];
}

export function readFetchResponse(bytes: Buffer, version: number): FetchResponse {
  const reader = new KafkaReader(bytes);
  const throttleMs = version >= 1 ? reader.int32() : 0;
  const errorCode = version >= 7 ? reader.int16() : 0;
  if (version >= 7) reader.advance(4); // session
  const topics = reader.list(reader.int32(), () => {
    reader.advance(reader.int16()); // name
    return reader.list(reader.int32(), () => readPartition(reader, version));
  });
  // Before version 8, the broker did the waiting itself.
  return { clientSideThrottleTime: version >= 8 ? throttleMs : 0, errorCode, partitions: topics.flat() };
}

function readPartition(reader: KafkaReader, version: number): FetchedPartition {
  const [partition, errorCode] = [reader.int32(), reader.int16()];
  reader.advance(8); // high watermark
  if (version >= 4) reader.advance(8); // last stable offset
  if (version >= 5) reader.advance(8); // start of the log
  const readAborted = (): AbortedTransaction => ({ producerId: reader.int64(), firstOffset: reader.int64() });
  const aborted = version >= 4 ? reader.list(reader.int32(), readAborted) : [];
  if (version >= 11) reader.advance(4); // preferred replica
  return { partition, errorCode, aborted, batches: reader.takeOrNull(reader.int32()) ?? Buffer.alloc(0) };
}
