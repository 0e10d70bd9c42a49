import { setTimeout as sleep } from "node:timers/promises";
import { InputError, UsageError } from "../../support/errors.js";
import { FrameSplitter } from "../bytes/frames.js";
import { readSchemaHeader } from "../bytes/framing.js";
import type { DecodeFlags } from "../flags.js";
import { type Terminal, warnAt, withPlace } from "../io.js";
import { Printer } from "../printer.js";
import type { KafkaRecord } from "./batches.js";
import { Cluster } from "./cluster.js";
import { explainKafkaError } from "./explain.js";
import { Follower } from "./follow.js";
import { securityOf } from "./security.js";

const DISCONNECT_MS = 1000;
/** Where Confluent's serializers may name the schema, in place of a prefix of the value. */
const SCHEMA_HEADER = "__value_schema_id";

/** Prints the committed records of a topic. Returns whether all of them could be decoded. */
export async function consume(brokers: string[], flags: DecodeFlags, terminal: Terminal): Promise<boolean> {
  const { topic } = flags;
  if (topic === undefined) throw new UsageError("--kafka needs --topic NAME.");
  if (flags.bytes !== "binary") throw new UsageError("--bytes is for files: Kafka's records are binary.");
  const cluster = new Cluster(brokers, topic, securityOf(flags));
  const printer = await Printer.create(flags, true, terminal);
  const follower = new Follower(cluster, flags.beginning ? "start" : "end", (partition, text) =>
    warnAt(terminal, `${topic}, partition ${partition}`, [text]),
  );
  let areAllGood = true;
  try {
    await cluster.connect();
    for await (const [partition, records] of printer.isDone ? [] : follower.follow()) {
      for (const record of records) {
        const source = `${topic}, partition ${partition}, offset ${record.offset}`;
        if (!(await printRecord(printer, source, record, flags, terminal))) areAllGood = false;
        if (printer.isDone) return areAllGood;
      }
    }
    return areAllGood;
  } catch (error) {
    throw new InputError(`Kafka at ${brokers.join(",")}: ${explainKafkaError(error, flags)}`, { cause: error });
  } finally {
    await Promise.race([cluster.disconnect().catch(() => {}), sleep(DISCONNECT_MS)]);
  }
}

/** A bad record is reported, and gives false. */
async function printRecord(
  printer: Printer,
  source: string,
  { value, headers }: KafkaRecord,
  { framing, maxFrameSize }: DecodeFlags,
  terminal: Terminal,
): Promise<boolean> {
  if (value === null) {
    warnAt(terminal, source, ["a tombstone, which has no value, is skipped."]);
    return true;
  }
  const schemaHeader = framing === "confluent" ? headers.findLast(([key]) => key === SCHEMA_HEADER)?.[1] : undefined;
  const splitter = new FrameSplitter(schemaHeader ? "none" : framing, maxFrameSize);
  try {
    const indexes = schemaHeader ? readSchemaHeader(SCHEMA_HEADER, schemaHeader) : undefined;
    await printer.print(splitter.whole(value, indexes), source, splitter);
    return true;
  } catch (error) {
    terminal.reportError(withPlace(`${source}: ${splitter.place}`, error));
    return false;
  }
}
