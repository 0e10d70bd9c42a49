// Each workload is a list of encoded messages, made without our code.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { loadDescriptors } from "strictproto";
import { dependency, root } from "../../support/project.ts";
import { noise, pick, random, times } from "./random.ts";
import { document, event, spanBatch } from "./traffic.ts";

export const GOOGLE = dependency("google-proto-files");

export const SCHEMA_ROOTS = [
  join(root, "proto/bench"),
  dependency("@mapbox/mvt-fixtures/vector-tile-spec/2.1"),
  dependency("protoc/include"),
];

export const WORKLOADS = {
  orders: { schema: "shop", type: "shop.v1.Order" },
  spans: { schema: "traffic", type: "traffic.v1.SpanBatch" },
  events: { schema: "traffic", type: "traffic.v1.Event" },
  documents: { schema: "traffic", type: "traffic.v1.Document" },
  descriptors: { schema: "google/protobuf/descriptor", type: "google.protobuf.FileDescriptorSet" },
  tiles: { schema: "vector_tile", type: "vector_tile.Tile" },
  expressions: { schema: "shapes", type: "shapes.v1.Expression" },
  series: { schema: "shapes", type: "shapes.v1.Series" },
  articles: { schema: "shapes", type: "shapes.v1.Article" },
  uploads: { schema: "shapes", type: "shapes.v1.Upload" },
};

/** Together they have several times as many names as a cache of strings holds. */
const DESCRIBED_APIS = ["pubsub/v1/pubsub", "storage/v2/storage", "spanner/v1/spanner", "firestore/v1/firestore"];

const VOCABULARIES = [
  ["the", "compiler", "shows", "every", "place", "that", "has", "to", "change"],
  ["größe", "über", "déjà", "señal", "façade", "feld", "nachricht", "été"],
  ["схема", "поле", "сообщение", "значение", "проверка"],
  ["型", "検査", "メッセージ", "必須", "変更", "🚀"],
];

const ORDERS = JSON.parse(readFileSync(join(root, "test/bench/orders.json"), "utf8"));

/** One of the sample orders with new ids, so that it does not flatter a cache of strings. */
function order(index) {
  const sample = ORDERS[index % ORDERS.length];
  const scrambled = (text) => text.replace(/\d/g, () => `${random(10)}`);
  return {
    ...sample,
    id: scrambled(sample.id),
    customer: { ...sample.customer, email: scrambled(sample.customer.email) },
    lines: sample.lines.map((line) => ({ ...line, sku: scrambled(line.sku) })),
    ...(sample.cardToken && { cardToken: scrambled(sample.cardToken) }),
  };
}

function expression(depth) {
  const kind = depth === 0 ? random(3) : 3 + random(2);
  if (kind === 0) return { column: pick(["id", "created_at", "customer.region", "total"]) };
  if (kind === 1) return { number: random(10000) / 8 };
  if (kind === 2) return { flag: random(2) === 1 };
  const inner = () => expression(Math.max(0, depth - 1 - random(2)));
  if (kind === 3) return { call: { operator: 1 + random(3), arguments: times(2 + random(2), inner) } };
  const entries = Object.fromEntries(times(1 + random(3), (index) => [`key_${index}`, inner()]));
  return { record: { entries, hints: Object.fromEntries(times(random(3), () => [random(500), "indexed"])) } };
}

function series() {
  const start = 1_790_000_000_000_000_000n + BigInt(random(1e9));
  const wide = () => `${BigInt(random(2e9)) * BigInt(random(2e9))}`;
  return {
    id: wide(),
    times: times(60, (index) => `${start + BigInt(index) * 1_000_000_000n}`),
    deltas: times(60, () => `${random(2e6) - 1e6}`),
    values: times(60, () => random(1e6) / 100),
    spans: times(12, () => ({ trace: wide(), startNs: `${start}`, endNs: `${start + 900n}`, bytesMoved: random(1e6) })),
  };
}

function article(index) {
  const words = (count) => times(count, () => pick(VOCABULARIES[index % VOCABULARIES.length])).join(" ");
  return { title: words(6), paragraphs: times(6, () => words(30 + random(150))), keywords: times(5, () => words(1)) };
}

function upload(index) {
  return { name: `part-${index}.bin`, digest: noise(32), content: noise(16384 << (index % 5)) };
}

let inputs: Promise<Record<string, Uint8Array[]>> | undefined;

/** The encoded messages of each workload. */
export function makeInputs() {
  inputs ??= encodeWorkloads();
  return inputs;
}

async function encodeWorkloads() {
  const { set } = await loadDescriptors({ input: SCHEMA_ROOTS[0] });
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, set));
  const encode = (workload, values) => {
    const schema = registry.getMessage(WORKLOADS[workload].type);
    return values.map((json) => toBinary(schema, fromJson(schema, json)));
  };
  const tiles = dependency("@mapbox/mvt-fixtures/real-world/chicago");
  const descriptors = [];
  for (const api of DESCRIBED_APIS) {
    descriptors.push((await loadDescriptors({ input: join(GOOGLE, `google/${api}.proto`), include: GOOGLE })).set);
  }
  return {
    orders: encode("orders", times(1600, order)),
    descriptors,
    tiles: readdirSync(tiles)
      .sort()
      .slice(0, 8)
      .map((name) => readFileSync(join(tiles, name))),
    expressions: encode(
      "expressions",
      times(40, () => expression(6)),
    ),
    series: encode("series", times(20, series)),
    articles: encode("articles", times(20, article)),
    uploads: encode("uploads", times(10, upload)),
    spans: encode(
      "spans",
      times(40, () => spanBatch(50)),
    ),
    events: encode("events", times(2000, event)),
    documents: encode("documents", times(600, document)),
  };
}
