// Picks the committed records out of what a broker sent for one partition.
import { type KafkaRecord, readBatches } from "./batches.js";

export interface AbortedTransaction {
  readonly producerId: bigint;
  readonly firstOffset: bigint;
}

/** The offset to read next in a partition. */
export interface Cursor {
  offset: bigint;
}

/**
 * A broker sends the records of aborted transactions too, and a list of where those transactions begin. Each lasts
 * until its producer's next marker. `cursor` moves past everything that was read, printable or not.
 */
export function* committedRecords(
  batches: Buffer,
  aborted: readonly AbortedTransaction[],
  cursor: Cursor,
): Generator<KafkaRecord> {
  // The broker lists them in the order in which they ended. Here the one that begins first comes last.
  const upcoming = aborted.toSorted((a, b) => Number(b.firstOffset - a.firstOffset));
  const inAbortedTransaction = new Set<bigint | undefined>();
  for (const batch of readBatches(batches)) {
    for (let next = upcoming.at(-1); next && next.firstOffset <= batch.lastOffset; next = upcoming.at(-1)) {
      inAbortedTransaction.add(next.producerId);
      upcoming.pop();
    }
    if (batch.isControl) inAbortedTransaction.delete(batch.transaction);
    else if (!inAbortedTransaction.has(batch.transaction)) {
      // A batch comes whole, also when the fetch asked for an offset in its middle.
      for (const record of batch.records()) if (record.offset >= cursor.offset) yield record;
    }
    if (batch.lastOffset >= cursor.offset) cursor.offset = batch.lastOffset + 1n;
  }
}
