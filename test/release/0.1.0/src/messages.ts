import { type AnyMessageType, createRegistry, type MessageType, setExtension } from "strictproto/runtime";
import { anyPack, durationFromMs, structFromJson, timestampFromMs } from "strictproto/wkt";
import { Person } from "../derived/people.pb.js";
import * as legacy from "../gen/legacy.pb.js";
import { Job } from "../gen/modern.pb.js";
import { Closed, Converted, Customer, Lists, Order, Scalars, Status } from "../gen/shop/v1/order.pb.js";

export const registry = createRegistry(Customer, legacy);
export const customer: Customer = { email: "zoe@example.com", avatar: Uint8Array.of(1, 2) };

export const order: Order = {
  id: "né-1 🎁",
  customer,
  lines: [{ sku: "tea", quantity: 2 }],
  status: Status.PAID,
  note: "",
  payment: { case: "card", value: "4242" },
  bySku: new Map([["tea", { sku: "tea", quantity: 300 }]]),
  history: new Map([[-5n, Status.SENT]]),
  steps: [Status.PAID, Status.SENT],
  parent: undefined,
  extra: anyPack(Customer, customer),
  wait: durationFromMs(1500),
  mask: { paths: ["customer.email", "placed_at"] },
  labels: structFromJson({ a: [1, null, "x", true, {}] }),
  placedAt: timestampFromMs(1_700_000_000_123),
};

const scalars: Scalars = {
  aDouble: -1.25,
  aFloat: 0.5,
  aInt32: -1,
  aInt64: -(2n ** 63n),
  aUint32: 2 ** 32 - 1,
  aUint64: 2n ** 64n - 1n,
  aSint32: -300,
  aSint64: -(2n ** 40n),
  aFixed32: 7,
  aFixed64: 2n ** 60n,
  aSfixed32: -7,
  aSfixed64: -9n,
  aBool: true,
  aString: "text",
  aBytes: Uint8Array.of(0, 255),
};

const lists: Lists = {
  aDouble: [0, Number.POSITIVE_INFINITY],
  aFloat: [1.5, -2],
  aInt32: [-1, 128],
  aInt64: [-1n, 2n ** 62n],
  aUint32: [0, 70_000],
  aUint64: [2n ** 64n - 1n],
  aSint32: [-64, 64],
  aSint64: [-(2n ** 63n)],
  aFixed32: [1, 2],
  aFixed64: [3n],
  aSfixed32: [-4],
  aSfixed64: [-5n],
  aBool: [true, false],
  aString: ["", "日本"],
  aBytes: [new Uint8Array(0), Uint8Array.of(9)],
};

const converted: Converted = {
  id: "order_7",
  asString: "-9007199254740993",
  asNumbers: [1, 2 ** 52],
  view: Uint8Array.of(5),
  sorted: new Map([
    ["b", 2],
    ["a", 1],
  ]),
  byNumber: { 3: "three" },
  byFlag: { true: "yes" },
  date: new Date(86_400_001),
  dates: new Map([["epoch", new Date(0)]]),
  object: { a: { b: [1] } },
  value: "plain",
  list: [null, false],
  unwrapped: "inside",
  omitted: 0,
};

const bare: legacy.Record = {
  id: 1,
  name: undefined,
  level: undefined,
  levels: [],
  packedLevels: [],
  unpacked: [],
  part: undefined,
  byName: new Map(),
};

export const record: legacy.Record = {
  ...bare,
  level: legacy.Level.HIGH,
  levels: ["LOW", "HIGH"],
  packedLevels: ["HIGH"],
  unpacked: [-1, 1],
  part: { size: 3 },
  byName: new Map([["x", "LOW"]]),
};
setExtension(record, legacy.priority, 5);
setExtension(record, legacy.aliases, ["a", "b"]);
setExtension(record, legacy.previous, bare);

const last: Job = { id: 2, name: "", next: undefined, steps: [], loose: undefined };

function example<T>(type: MessageType<T>, message: T) {
  return { type: type as AnyMessageType as MessageType<unknown>, message: message as unknown };
}

/** Each is stored under its name, as binary, JSON and text. */
export const examples = {
  order: example(Order, { ...order, parent: { ...order, payment: { case: "deferred", value: Status.SENT } } }),
  scalars: example(Scalars, scalars),
  lists: example(Lists, lists),
  converted: example(Converted, converted),
  closed: example(Closed, { status: Status.UNSPECIFIED, needed: Status.SENT }),
  record: example(legacy.Record, record),
  job: example(Job, { id: 1, name: "build", next: last, steps: [1, 2], loose: "x" }),
  person: example(Person, {
    name: "A",
    age: 30,
    role: "admin",
    joined: new Date(1000),
    tags: [],
    scores: { chess: 1.5 },
    home: { city: "Oslo" },
  }),
};
