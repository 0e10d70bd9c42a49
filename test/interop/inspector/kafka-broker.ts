// A Kafka broker for what kcat's mock cluster lacks: transactions, compaction, old formats and errors on demand.
// It answers ApiVersions, Metadata, ListOffsets and Fetch for the topic "t", on loopback.
import { once } from "node:events";
import { createServer } from "node:net";
import { crc32, gzipSync } from "node:zlib";
import checksum from "kafkajs/src/protocol/recordBatch/crc32C/index.js";
import { int16s, int32, onPackets, sized, string } from "./kafka-mock.ts";

const [FETCH, LIST_OFFSETS, METADATA, API_VERSIONS] = [1, 2, 3, 18];

const join = (...parts) => Buffer.concat(parts.flat(Number.POSITIVE_INFINITY));
const int64 = (number) => Buffer.from(BigInt.asUintN(64, BigInt(number)).toString(16).padStart(16, "0"), "hex");
const list = (items, write) => join(int32(items.length), items.map(write));

function varint(number) {
  const bytes = [];
  let rest = (number << 1) ^ (number >> 31);
  for (; rest > 127; rest >>>= 7) bytes.push((rest & 127) | 128);
  return Buffer.from([...bytes, rest]);
}

const withVarint = (bytes) => (bytes === null ? varint(-1) : join(varint(bytes.length), Buffer.from(bytes)));

/** `records` hold a `value`, and may hold a `key`, `headers` and a `delta` from `offset`. */
export function batch(offset, records, { producer, control, last = records.length - 1, zip } = {}) {
  const encoded = records.map(({ value, key = null, headers = [], delta }, index) => {
    const pairs = headers.map((header) => header.map(withVarint));
    const start = [Buffer.of(0), varint(0), varint(delta ?? index)];
    return withVarint(join(start, withVarint(key), withVarint(value), varint(headers.length), pairs));
  });
  const attributes = (zip ? 1 : 0) | (producer === undefined ? 0 : 0x10) | (control ? 0x20 : 0);
  const payload = zip && records.length > 0 ? gzipSync(Buffer.concat(encoded)) : Buffer.concat(encoded);
  const producerFields = [int64(producer ?? -1), int16s(0), int32(0)];
  const body = join(
    int16s(attributes),
    int32(last),
    int64(0),
    int64(0),
    producerFields,
    int32(records.length),
    payload,
  );
  return {
    last: offset + last,
    bytes: join(int64(offset), sized(int32(0), Buffer.of(2), int32(checksum(body)), body)),
  };
}

export function marker(offset, producer, outcome) {
  const key = int16s(0, outcome === "commit" ? 1 : 0);
  return batch(offset, [{ key, value: int16s(0, 0, 0) }], { producer, control: true });
}

/** A message in format 1, from before Kafka 0.11. */
export function oldMessage(offset, value, zip = false) {
  const body = join(Buffer.of(1, zip ? 1 : 0), int64(0), int32(-1), sized(zip ? gzipSync(value) : value));
  return { last: offset, bytes: join(int64(offset), sized(int32(crc32(body)), body)) };
}

/**
 * Each of `partitions` has `batches`, and may have `aborted` (producer, first offset, last offset), `start` and
 * `errors`: the codes with which the next fetches fail, or "close". The test may change them while the broker runs.
 */
export async function startBroker(t, partitions, { version = 11, cutAt = Number.POSITIVE_INFINITY } = {}) {
  const broker = { requests: [], address: "" };
  const endOf = ({ batches }) => (batches.at(-1)?.last ?? -1) + 1;
  const topics = (write, items) => list(["t"], (name) => [string(name), list(items, write)]);

  /** Both requests end in one topic, with a row of `size` bytes for each partition. */
  function rowsOf(request, size) {
    const start = request.lastIndexOf(join(int32(1), string("t"))) + 7;
    return Array.from({ length: request.readInt32BE(start) }, (_, index) => request.subarray(start + 4 + index * size));
  }

  function fetchPartition(row) {
    const partition = partitions[row.readInt32BE()];
    const { batches, aborted = [], start = 0, errors = [] } = partition;
    const offset = Number(row.readBigInt64BE(version >= 9 ? 8 : 4));
    const error = errors.shift() ?? (offset < start ? 1 : 0);
    if (error === "close") throw new Error("close");
    const sent = error ? [] : batches.filter(({ last }) => last >= offset).map(({ bytes }) => bytes);
    const open = aborted.filter(([, , last]) => last >= offset);
    return [
      [row.subarray(0, 4), int16s(error), int64(endOf(partition)), int64(endOf(partition))],
      version >= 5 ? int64(start) : [],
      list(open, ([producer, first]) => [int64(producer), int64(first)]),
      version >= 11 ? int32(-1) : [],
      sized(Buffer.concat(sent).subarray(0, Math.max(cutAt, sent[0]?.length ?? 0))),
    ];
  }

  const answers = {
    [API_VERSIONS]: () => {
      const apis = [
        [FETCH, version],
        [LIST_OFFSETS, 2],
        [METADATA, 1],
        [API_VERSIONS, 2],
      ];
      return [int16s(0), list(apis, ([key, newest]) => int16s(key, 0, newest)), int32(0)];
    },
    [METADATA]: () => {
      const describe = (_, index) => [int16s(0), int32(index), int32(0), list([0], int32), list([0], int32)];
      const self = [int32(0), string("127.0.0.1"), int32(server.address().port), int16s(-1)];
      return [int32(1), self, int32(0), int32(1), int16s(0), string("t"), Buffer.of(0), list(partitions, describe)];
    },
    [LIST_OFFSETS]: (request) => {
      const locate = (row) => {
        const partition = partitions[row.readInt32BE()];
        const offset = row.readBigInt64BE(4) === -2n ? (partition.start ?? 0) : endOf(partition);
        return [row.subarray(0, 4), int16s(0), int64(-1), int64(offset)];
      };
      return [int32(0), topics(locate, rowsOf(request, 12))];
    },
    [FETCH]: (request) => {
      const session = version >= 7 ? [int16s(0), int32(0)] : [];
      return [int32(0), session, topics(fetchPartition, rowsOf(request, version >= 9 ? 28 : 16))];
    },
  };

  const server = createServer((socket) =>
    onPackets(socket, (request) => {
      const key = request.readInt16BE();
      broker.requests.push(key);
      server.emit(`request ${key}`);
      try {
        const response = sized(request.subarray(4, 8), join(answers[key](request)));
        setTimeout(() => socket.write(response), key === FETCH ? 10 : 0);
      } catch {
        socket.end();
      }
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close());
  return Object.assign(broker, {
    address: `127.0.0.1:${server.address().port}`,
    nextFetch: () => once(server, `request ${FETCH}`),
  });
}
