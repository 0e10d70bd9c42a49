// Follows all partitions of a topic, through changes of leader and lost connections.
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../support/errors.js";
import type { KafkaRecord } from "./batches.js";
import { type Cluster, errorFromCode } from "./cluster.js";
import { type Cursor, committedRecords } from "./committed.js";
import type { FetchedPartition } from "./fetch-response.js";

const IDLE_WAIT_MS = 250;
/** How soon a partition that was added to the topic is noticed. */
const REFRESH_MS = 10_000;
/** The pauses between tries. Together they outlast the election of a new leader. */
const RETRY_MS = [50, 200, 500, 1000, 2000, 3000, 4000];
const FIRST_MAX_BYTES = 2 ** 20;
const LARGEST_MAX_BYTES = 2 ** 30;
const OFFSET_OUT_OF_RANGE = 1;

interface PartitionState extends Cursor {
  maxBytes: number;
}

export class Follower {
  private readonly states = new Map<number, PartitionState>();
  private readonly cluster: Cluster;
  private readonly warn: (partition: number, text: string) => void;
  private startAt: "start" | "end";
  private refreshedAt = Number.NEGATIVE_INFINITY;

  constructor(cluster: Cluster, startAt: "start" | "end", warn: (partition: number, text: string) => void) {
    this.cluster = cluster;
    this.startAt = startAt;
    this.warn = warn;
  }

  /** Never ends. Each item is what one fetch brought for a partition, and must be read before the next is taken. */
  async *follow(): AsyncGenerator<[partition: number, records: Iterable<KafkaRecord>]> {
    for (let isIdle = false; ; ) {
      const fetched = await this.withRetries(() => this.fetch(isIdle ? IDLE_WAIT_MS : 0));
      isIdle = true;
      for (const part of fetched) {
        const state = this.states.get(part.partition);
        if (state === undefined || part.batches.length === 0) continue;
        const before = state.offset;
        yield [part.partition, recordsOf(part, state)];
        // A broker honours the size limit for all partitions but the first, so each gets its turn at the front.
        if (state.offset > before) {
          isIdle = false;
          this.states.delete(part.partition);
          this.states.set(part.partition, state);
        } else state.maxBytes = Math.min(state.maxBytes * 2, LARGEST_MAX_BYTES);
      }
    }
  }

  private async fetch(waitMs: number): Promise<FetchedPartition[]> {
    if (performance.now() - this.refreshedAt > REFRESH_MS) await this.refresh();
    const requests = [...this.states].map(([partition, state]) => ({ partition, ...state }));
    const fetched = await this.cluster.fetch(requests, waitMs);
    for (const { partition, errorCode } of fetched) {
      if (errorCode === OFFSET_OUT_OF_RANGE) await this.moveIntoRange(partition);
      else if (errorCode !== 0) throw errorFromCode(errorCode);
    }
    return fetched;
  }

  private async refresh(): Promise<void> {
    const added = (await this.cluster.refreshPartitions()).filter((partition) => !this.states.has(partition));
    for (const [partition, offset] of added.length > 0 ? await this.cluster.offsetsAt(this.startAt, added) : []) {
      this.states.set(partition, { offset, maxBytes: FIRST_MAX_BYTES });
    }
    // Every record of a partition that appears later is new.
    this.startAt = "start";
    this.refreshedAt = performance.now();
  }

  /** Retention has overtaken the reader, or a new leader has a shorter log. */
  private async moveIntoRange(partition: number): Promise<void> {
    const state = this.states.get(partition) as PartitionState;
    const start = (await this.cluster.offsetsAt("start", [partition])).get(partition) ?? state.offset;
    const end = (await this.cluster.offsetsAt("end", [partition])).get(partition) ?? state.offset;
    const offset = state.offset < start ? start : state.offset > end ? end : undefined;
    if (offset === undefined) throw Object.assign(errorFromCode(OFFSET_OUT_OF_RANGE), { retriable: true });
    this.warn(partition, `the broker no longer has offset ${state.offset}, so reading goes on at ${offset}.`);
    state.offset = offset;
  }

  private async withRetries<T>(attempt: () => Promise<T>): Promise<T> {
    for (const pause of RETRY_MS) {
      try {
        return await attempt();
      } catch (error) {
        if (!isRetriable(error)) throw error;
        this.refreshedAt = Number.NEGATIVE_INFINITY;
        await sleep(pause);
      }
    }
    return attempt();
  }
}

function* recordsOf({ partition, batches, aborted }: FetchedPartition, cursor: Cursor): Generator<KafkaRecord> {
  try {
    yield* committedRecords(batches, aborted, cursor);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`partition ${partition}, offset ${cursor.offset}: ${error.message}`);
  }
}

/** KafkaJS wraps an error that it has retried by itself in one that is not retriable. */
function isRetriable(error: unknown): boolean {
  return error instanceof Error && (("retriable" in error && error.retriable === true) || isRetriable(error.cause));
}
