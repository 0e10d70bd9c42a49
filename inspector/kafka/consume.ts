import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import kafkajs, { type Admin, type Consumer, type KafkaMessage } from "kafkajs";
import { report } from "../../cli/report.js";
import { InputError, messageOf, UsageError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { FrameSplitter } from "../bytes/frames.js";
import type { DecodeFlags } from "../flags.js";
import { warnAt, withPlace } from "../io.js";
import { Printer } from "../printer.js";
import { addCodecs } from "./codecs.js";
import { securityOf, usesTls } from "./security.js";

const CONNECT_MS = 5000;
const LEAVE_MS = 1000;
/** Long, since a pager may hold up the output, and with it the heartbeats. */
const SESSION_MS = 300_000;

/** Prints the records of a topic, and ends the process: the client may hold sockets and timers long after an error. */
export async function consume(brokers: string[], flags: DecodeFlags): Promise<never> {
  const { topic } = flags;
  if (topic === undefined) throw new UsageError("--kafka needs --topic NAME.");
  if (flags.bytes !== "binary") throw new UsageError("--bytes is for files: Kafka's records are binary.");
  const kafka = new kafkajs.Kafka({
    clientId: "strictproto",
    brokers,
    connectionTimeout: CONNECT_MS / 2,
    logLevel: kafkajs.logLevel.NOTHING,
    retry: { retries: Math.max(2, brokers.length), initialRetryTime: 100, multiplier: 1 },
    ...securityOf(flags),
  });
  addCodecs();
  const printer = await Printer.create(flags, true);
  // A group of its own gets every partition, and disturbs no other reader.
  const consumer = kafka.consumer({
    groupId: `${flags.groupPrefix ?? "strictproto-"}${randomUUID()}`,
    allowAutoTopicCreation: false,
    maxWaitTimeInMs: 250,
    sessionTimeout: SESSION_MS,
    retry: { retries: 5, initialRetryTime: 200, multiplier: 2, restartOnFailure: async () => false },
  });
  let exitCode = 0;
  const onRecord = async (partition: number, record: KafkaMessage): Promise<void> => {
    if (!(await printRecord(printer, `${topic}, partition ${partition}, offset ${record.offset}`, record, flags)))
      exitCode = 1;
  };
  try {
    const starts = await startOffsets(kafka.admin(), topic, flags.beginning === true, brokers.length);
    if (!printer.isDone) await follow(consumer, topic, starts, onRecord, () => printer.isDone);
  } catch (error) {
    exitCode = report(new InputError(`Kafka at ${brokers.join(",")}: ${explain(error, flags)}`, { cause: error }));
  }
  await Promise.race([consumer.disconnect().catch(() => {}), sleep(LEAVE_MS)]);
  process.exit(exitCode);
}

type Starts = { partition: number; offset: string }[];

/** The end is fixed now, so that nothing is missed in the seconds that joining a group takes. */
async function startOffsets(admin: Admin, topic: string, isFromBeginning: boolean, brokers: number): Promise<Starts> {
  const silence = sleep(CONNECT_MS * brokers, undefined, { ref: false }).then(() => {
    throw new InputError("the broker does not answer. Check the address, and whether it needs --tls or --sasl");
  });
  await Promise.race([admin.connect(), silence]);
  // Not by name, which would create the topic on some brokers.
  const topics = await admin.listTopics();
  if (!topics.includes(topic)) {
    throw new InputError(`no topic "${topic}", or no permission to see it.${didYouMean(topic, topics)}`);
  }
  const offsets = isFromBeginning ? [] : await admin.fetchTopicOffsets(topic);
  await admin.disconnect();
  return offsets.map(({ partition, high }) => ({ partition, offset: high }));
}

async function follow(
  consumer: Consumer,
  topic: string,
  starts: Starts,
  onRecord: (partition: number, record: KafkaMessage) => Promise<void>,
  isDone: () => boolean,
): Promise<void> {
  await consumer.connect();
  await consumer.subscribe({ topics: [topic], fromBeginning: true });
  const next = new Map(starts.map(({ partition, offset }) => [partition, offset]));
  await new Promise<void>((resolve, reject) => {
    consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error));
    // With nothing committed, each joining would start over.
    consumer.on(consumer.events.GROUP_JOIN, () => {
      for (const [partition, offset] of next) consumer.seek({ topic, partition, offset });
    });
    const running = consumer.run({
      autoCommit: false,
      async eachBatch({ batch: { partition, messages } }) {
        for (const record of messages) {
          if (!isDone()) await onRecord(partition, record).catch(reject);
          next.set(partition, `${BigInt(record.offset) + 1n}`);
        }
        if (isDone()) resolve();
      },
    });
    running.catch(reject);
  });
}

/** A bad record is reported, and gives false. */
async function printRecord(
  printer: Printer,
  source: string,
  { value }: KafkaMessage,
  flags: DecodeFlags,
): Promise<boolean> {
  if (value === null) {
    warnAt(source, ["a tombstone, which has no value, is skipped."]);
    return true;
  }
  const splitter = new FrameSplitter(flags.framing, flags.maxFrameSize);
  try {
    await printer.print(splitter.push(value), source, splitter);
    if (!printer.isDone) await printer.print(splitter.end(), source, splitter);
    return true;
  } catch (error) {
    report(withPlace(`${source}: ${splitter.place}`, error));
    return false;
  }
}

/** The client wraps the cause in an error for each layer of retries. */
function explain(error: unknown, flags: DecodeFlags): string {
  let cause = error;
  while (cause instanceof Error && cause.cause instanceof Error) cause = cause.cause;
  const message = messageOf(cause).replace(/\.$/, "");
  const certificate = flags.tlsCert === undefined ? "need --tls-cert" : `accept ${flags.tlsCert}`;
  // OpenSSL puts its reason between codes and the names of its source files.
  const reason = /:SSL routines:[^:]*:([^:]+)/.exec(message)?.[1];
  if (reason !== undefined) {
    return `cannot connect with TLS: ${reason}.${reason.includes("alert") ? ` Does it ${certificate}?` : ""}`;
  }
  if (/Closed connection|ECONNRESET|EPIPE|before secure TLS/.test(message)) {
    const tls = usesTls(flags) ? `Does this port use TLS, and does it ${certificate}?` : "Does it need --tls?";
    return `the broker closed the connection. ${flags.sasl ? "" : "Does it need --sasl? "}${tls}`;
  }
  if (/^Connection (error|timeout)/.test(message))
    return `cannot connect: ${message.replace("Connection error: ", "")}.`;
  if (/Group authorization/i.test(message)) return `${message}. Name a prefix that you may use with --group-prefix.`;
  return message.endsWith("?") ? message : `${message}.`;
}
