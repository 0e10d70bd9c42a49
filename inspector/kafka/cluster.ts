// Connections, TLS, SASL and metadata, through KafkaJS. Its consumer needs a group and misreads transactions, so this
// reaches for the layer below it, which is not public. That is why package.json pins the version.
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import kafkajs, { type Broker, type KafkaConfig, type Cluster as KafkaJsCluster } from "kafkajs";
import { InputError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { type FetchedPartition, type FetchResponse, readFetchResponse } from "./fetch-response.js";

const require = createRequire(import.meta.url);
const fetchRequests: unknown = require("kafkajs/src/protocol/requests/fetch");

/** The error that KafkaJS has for an error code of the protocol. Its `retriable` says whether waiting can help. */
export const errorFromCode: (code: number) => Error = require("kafkajs/src/protocol/error").createErrorFromCode;

const CONNECT_MS = 5000;
const FETCH_API = 1;
const READ_COMMITTED = 1;
const MAX_RESPONSE_BYTES = 50 * 2 ** 20;

interface InnerBroker extends Broker {
  lookupRequest(api: number, versions: unknown): (fields: object) => { request: { apiVersion: number } };
  readonly connectionPool: { send(exchange: object): Promise<FetchResponse> };
}

interface InnerCluster extends KafkaJsCluster {
  readonly brokerPool: { findConnectedBroker(): Promise<Broker> };
}

export interface PartitionRequest {
  readonly partition: number;
  readonly offset: bigint;
  readonly maxBytes: number;
}

/** One topic in one cluster. It only reads: it joins no group and commits nothing. */
export class Cluster {
  private readonly inner: InnerCluster;
  private readonly topic: string;
  private readonly seeds: number;

  constructor(brokers: string[], topic: string, security: Pick<KafkaConfig, "ssl" | "sasl">) {
    const kafka = new kafkajs.Kafka({
      clientId: "strictproto",
      brokers,
      connectionTimeout: CONNECT_MS / 2,
      logLevel: kafkajs.logLevel.NOTHING,
      retry: { retries: Math.max(2, brokers.length), initialRetryTime: 100, multiplier: 1 },
      ...security,
    });
    const factory = Object.getOwnPropertySymbols(kafka).find((key) => key.description?.endsWith(":createCluster"));
    const options = { allowAutoTopicCreation: false, isolationLevel: READ_COMMITTED, metadataMaxAge: 0 };
    this.inner = Reflect.get(kafka, factory as symbol)(options);
    this.topic = topic;
    this.seeds = brokers.length;
  }

  async connect(): Promise<void> {
    const silence = sleep(CONNECT_MS * this.seeds, undefined, { ref: false }).then(() => {
      throw new InputError("the broker does not answer. Check the address, and whether it needs --tls or --sasl");
    });
    await Promise.race([this.inner.connect(), silence]);
    // Lists all topics, because asking for ours by name makes some brokers create it.
    const listing = (await this.inner.brokerPool.findConnectedBroker()).metadata([]);
    // KafkaJS refuses the whole list while any topic in it has no leader. Ours may be fine.
    const all = await listing.catch((error) =>
      error.name === "KafkaJSProtocolError" ? undefined : Promise.reject(error),
    );
    const topics = all?.topicMetadata.map(({ topic }) => topic);
    if (topics !== undefined && !topics.includes(this.topic)) {
      throw new InputError(`no topic "${this.topic}", or no permission to see it.${didYouMean(this.topic, topics)}`);
    }
  }

  disconnect(): Promise<void> {
    return this.inner.disconnect();
  }

  /** Asks anew which partitions there are, and which brokers lead them. */
  async refreshPartitions(): Promise<number[]> {
    await this.inner.addTargetTopic(this.topic);
    await this.inner.refreshMetadata();
    return this.inner.findTopicPartitionMetadata(this.topic).map(({ partitionId }) => partitionId);
  }

  /** The end of a partition is where its oldest open transaction begins, if it has one. */
  async offsetsAt(end: "start" | "end", partitions: readonly number[]): Promise<Map<number, bigint>> {
    const query = { topic: this.topic, partitions: partitions.map((partition) => ({ partition })) };
    const answers = await this.inner.fetchTopicsOffset([{ ...query, fromBeginning: end === "start" }]);
    return new Map(answers.flatMap((answer) => answer.partitions.map((at) => [at.partition, BigInt(at.offset)])));
  }

  /** Asks each partition's leader. A broker with no new record answers after `waitMs`. */
  async fetch(requests: readonly PartitionRequest[], waitMs: number): Promise<FetchedPartition[]> {
    const partitions = requests.map(({ partition }) => partition);
    const leaders = Object.entries(this.inner.findLeaderForPartitions(this.topic, partitions));
    const answers = leaders.map(async ([nodeId, led]) => {
      const broker = (await this.inner.findBroker({ nodeId })) as InnerBroker;
      const own = requests.filter(({ partition }) => led.includes(partition));
      const response = await this.send(broker, own, waitMs);
      if (response.errorCode !== 0) throw errorFromCode(response.errorCode);
      return response.partitions;
    });
    return (await Promise.all(answers)).flat();
  }

  private async send(
    broker: InnerBroker,
    requests: readonly PartitionRequest[],
    waitMs: number,
  ): Promise<FetchResponse> {
    const partitions = requests.map(({ offset, ...rest }) => ({ ...rest, fetchOffset: `${offset}` }));
    const build = broker.lookupRequest(FETCH_API, fetchRequests);
    const { request } = build({
      isolationLevel: READ_COMMITTED,
      maxWaitTime: waitMs,
      minBytes: 1,
      maxBytes: MAX_RESPONSE_BYTES,
      topics: [{ topic: this.topic, partitions }],
    });
    const response = {
      decode: (bytes: Buffer) => readFetchResponse(bytes, request.apiVersion),
      parse: (decoded: FetchResponse) => decoded,
    };
    try {
      return await broker.connectionPool.send({ request, response });
    } catch (error) {
      // So that the next try logs in again, on a new connection.
      await broker.disconnect();
      throw error;
    }
  }
}
