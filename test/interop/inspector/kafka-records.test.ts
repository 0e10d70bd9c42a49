// Which records `decode --kafka` prints. Each log ends in a record that --count waits for, so none can slip in unseen.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import t from "tap";
import { FILES } from "../../inspector/schemas.ts";
import { bytes, cliPath, Project } from "../../support/project.ts";
import { batch, marker, oldMessage, startBroker } from "./kafka-broker.ts";

const project = new Project(FILES);
t.setTimeout(600_000);

const value = (id) => Buffer.of(8, id);
const records = (...ids) => ids.map((id) => ({ value: value(id) }));

async function decode(broker, count, ...more) {
  const args = ["decode", "--schema", "proto", "--type", "Small", "--kafka", broker.address, "--topic", "t"];
  const options = { cwd: project.dir, timeout: 120_000 };
  const child = spawn(process.execPath, [cliPath, ...args, "--count", `${count}`, ...more], options);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, ids: stdout.split("\n").flatMap((line) => (line ? JSON.parse(line).id : [])), stderr };
}

async function expectIds(t, partition, ids, options = {}, ...more) {
  const broker = await startBroker(t, [partition], options);
  t.strictSame(await decode(broker, ids.length, "--beginning", ...more), { status: 0, ids, stderr: "" });
  return broker;
}

t.test("exactly the committed records, in whatever pieces the broker sends them", async (t) => {
  const likeAMarker = (outcome, id) => ({ key: Buffer.of(0, 0, 0, outcome), value: value(id) });
  const batches = [
    batch(0, records(90), { producer: 1 }),
    batch(1, records(91, 92), { producer: 2, zip: true }),
    batch(3, records(1), { producer: 3 }),
    batch(4, records(2)),
    marker(5, 2, "abort"),
    batch(6, [likeAMarker(0, 93)], { producer: 1 }),
    batch(7, [likeAMarker(1, 94)], { producer: 1 }),
    batch(8, records(3), { producer: 2 }),
    marker(9, 1, "abort"),
    marker(10, 2, "commit"),
    batch(11, [likeAMarker(0, 4)], { producer: 3 }),
    marker(12, 3, "commit"),
    batch(13, records(95), { producer: 2 }),
    marker(14, 2, "abort"),
    batch(15, records(5)),
  ];
  // In the order in which they ended, as a broker lists them.
  const aborted = [
    [2, 1, 5],
    [1, 0, 9],
    [2, 13, 14],
  ];
  for (const options of [{}, { cutAt: 100 }, { version: 4, cutAt: 250 }]) {
    await expectIds(t, { batches, aborted }, [1, 2, 3, 4, 5], options);
  }
});

t.test("what compaction leaves, with no group and no coordinator", async (t) => {
  const batches = [
    batch(0, [], { last: 4 }),
    batch(5, [], { last: 0, zip: true }),
    batch(6, [{ value: value(1), delta: 2 }], { last: 9 }),
    batch(16, [], { producer: 1, control: true, last: 0 }),
    batch(40, records(2)),
  ];
  const broker = await expectIds(t, { batches }, [1, 2], { cutAt: 1 }, "--group-prefix", "mine-");
  t.strictSame([...new Set(broker.requests)].sort(), [1, 18, 2, 3]);
});

t.test("a batch of 140,000 records", async (t) => {
  const ids = Array.from({ length: 140_000 }, (_, index) => 1 + (index % 100));
  const { status, ids: printed } = await decode(
    await startBroker(t, [
      {
        batches: [
          batch(
            0,
            ids.map((id) => ({ value: value(id) })),
          ),
        ],
      },
    ]),
    ids.length,
    "--beginning",
  );
  t.strictSame([status, printed.join() === ids.join()], [0, true]);
});

t.test("the format from before Kafka 0.11", async (t) => {
  const wrapped = Buffer.concat([2, 3, 4].map((id, index) => oldMessage(index, value(id)).bytes));
  await expectIds(t, { batches: [oldMessage(7, value(1)), oldMessage(10, wrapped, true)] }, [1, 2, 3, 4]);
  await expectIds(t, { batches: [oldMessage(10, wrapped, true)], start: 9 }, [3, 4]);
});

t.test("from the end, while the leader changes, the connection drops and retention overtakes", async (t) => {
  const partition = { batches: [batch(0, records(90))] };
  const broker = await startBroker(t, [partition, { batches: [] }]);
  const reading = decode(broker, 1);
  await broker.nextFetch();
  Object.assign(partition, { errors: [6, "close"], start: 6, batches: [batch(5, records(91, 1))] });
  t.strictSame(await reading, {
    status: 0,
    ids: [1],
    stderr: "warning: t, partition 0: the broker no longer has offset 1, so reading goes on at 6.\n",
  });
});

t.test("a denied topic and a damaged batch are errors that say so", async (t) => {
  const denied = await decode(await startBroker(t, [{ batches: [], errors: [29] }]), 1);
  t.match(denied, { status: 1, stderr: /^error: Kafka at .*Topic authorization failed.*\n$/ });
  const damaged = batch(1, records(2));
  damaged.bytes[damaged.bytes.length - 2] = 3;
  const result = await decode(await startBroker(t, [{ batches: [batch(0, records(1)), damaged] }]), 2, "--beginning");
  t.strictSame([result.status, result.ids], [1, [1]]);
  t.match(result.stderr, "partition 0, offset 1: the batch is damaged: its checksum is wrong.\n");
});

t.test("Confluent's schema GUIDs", async (t) => {
  const guid = `01 ${"ab".repeat(16)}`;
  const header = (hex) => ["__value_schema_id", hex && bytes(hex)];
  const list = [
    { value: bytes(`${guid} 00 0801`) },
    { value: value(2), headers: [header("ff"), header(`${guid} 00`), ["__key_schema_id", bytes("ff")]] },
    { value: bytes("00 00000007 00 0803"), headers: [header(null)] },
    { value: value(90), headers: [header(guid)] },
    { value: value(4), headers: [header(`${guid} 02 0e`)] },
  ];
  project.write({ "one/small.proto": 'syntax = "proto3"; package one; message Small { int32 id = 1; }' });
  const broker = await startBroker(t, [{ batches: [batch(0, list)] }]);
  const flags = ["--beginning", "--framing", "confluent", "--schema", "one", "--type", "one.Small"];
  const { status, ids, stderr } = await decode(broker, 4, ...flags);
  t.strictSame([status, ids], [1, [1, 2, 3, 4]]);
  t.match(
    stderr,
    /^error: .*offset 3: .*header __value_schema_id is not .*\nwarning: .*offset 4: .*indexes are \[7\].*\n$/,
  );
});
